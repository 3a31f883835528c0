import { serveChecks } from "../activities/hand-off/tasks.ts";

serveChecks(async (repository) => (await import("./tree-checks.ts")).inspectTree(repository));
