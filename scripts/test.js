import { spawnSync } from "node:child_process";
import { ROOT, setUp } from "./set-up.js";

setUp();
const vitest = ["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)];
const env = { ...process.env, NISABA_TEST_SERVICES: "start" };
process.exitCode = spawnSync(process.execPath, vitest, { cwd: ROOT, env, stdio: "inherit" }).status ?? 1;
