import { execFile } from "node:child_process";
import { renameSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { findProgram } from "../../activities/images/local-base.ts";

const run = promisify(execFile);

/** Puts conda-forge's build of a statically linked program into `folder`, which also takes what the download leaves. */
export async function fromCondaForge(spec: string, program: string, folder: string): Promise<void> {
  const micromamba = findProgram("micromamba");
  if (!micromamba) throw new Error("micromamba is not on PATH.");
  const prefix = join(folder, "environment");
  const where = ["--yes", "--quiet", "--root-prefix", join(folder, "root"), "--prefix", prefix];
  const from = ["--override-channels", "--channel", "conda-forge", "--no-deps"];
  await run(micromamba, ["create", ...where, ...from, spec]);
  renameSync(join(prefix, "bin", program), join(folder, program));
  // Or the user's list of environments would keep it.
  await run(micromamba, ["env", "remove", ...where]).catch(() => undefined);
}
