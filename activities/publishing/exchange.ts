import { renameSync } from "node:fs";
import { createRequire } from "node:module";
import { assetPath } from "../../support/assets.ts";

/** Its release 1.6 crashes Node 20 as it loads, so package.json pins an earlier one. */
type Native = { swap(one: string, other: string): Promise<void> };

/** Each of two folders takes the other's name. Says whether that took one move, which NFS, for one, cannot do. */
export async function exchange(one: string, other: string): Promise<boolean> {
  try {
    await (createRequire(assetPath("package.json"))("fs-native-extensions") as Native).swap(one, other);
    return true;
  } catch {
    renameSync(other, `${one}.old`);
    renameSync(one, other);
    renameSync(`${one}.old`, one);
    return false;
  }
}
