import { serveChecks } from "../activities/hand-off/tasks.ts";

serveChecks(async (folder) => (await import("../content/checks/index.ts")).inspectRepository(folder));
