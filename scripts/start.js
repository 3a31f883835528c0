import { join } from "node:path";
import { ROOT, setUp } from "./set-up.js";

setUp();
if (process.argv.length === 2) process.argv.push("build", join(ROOT, "examples/how-far"), "--out", join(ROOT, "out"));
// npm runs scripts in the package's folder, but paths in the arguments are meant from the user's.
else process.chdir(process.env.INIT_CWD ?? ".");
await import("../bin/nisaba.js");
