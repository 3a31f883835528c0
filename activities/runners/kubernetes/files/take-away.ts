import { closeSync, constants, lstatSync, mkdirSync, openSync, readdirSync, renameSync } from "node:fs";
import { StepFailure } from "../../../step/failure.ts";

const below = (folder: Buffer | string, name: Buffer): Buffer =>
  Buffer.concat([Buffer.from(folder), Buffer.from("/"), name]);

/**
 * Moves what a folder holds into new folders that the step cannot reach. A step may close its output and live on, and
 * could then swap a file for a link to the store's credentials between its check and its upload. No link is followed.
 */
export function takeAway(from: Buffer | string, to: Buffer | string): void {
  const handle = openSync(from, constants.O_RDONLY | constants.O_DIRECTORY | constants.O_NOFOLLOW);
  try {
    // This names the folder that was opened, whatever has become of its path.
    const opened = `/proc/self/fd/${handle}`;
    mkdirSync(to, { recursive: true });
    for (const name of readdirSync(opened, "buffer")) {
      const [source, target] = [below(opened, name), below(to, name)];
      if (lstatSync(source).isDirectory()) takeAway(source, target);
      else {
        renameSync(source, target);
        if (lstatSync(target).isDirectory())
          throw new StepFailure("InvalidHandOff", "The step changed its output after it had ended.");
      }
    }
  } finally {
    closeSync(handle);
  }
}
