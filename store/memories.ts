import { FolderStore } from "./folder.ts";
import { isOwnKey } from "./keys.ts";

const UNUSED_MS = 30 * 24 * 3_600_000;

/** Lists of the files that steps on this machine may reuse. The files themselves are in the blob cache. */
export class Memories extends FolderStore {
  async forgetUnused(): Promise<void> {
    const unused: string[] = [];
    for await (const { key, modified } of this.list(""))
      if (isOwnKey(`cache/${key}`) && Date.now() - modified.getTime() > UNUSED_MS) unused.push(key);
    await this.delete(unused);
  }
}
