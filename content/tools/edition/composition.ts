import { constants, copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Origin } from "../../../schemas/composed.ts";
import { folderSource, RepositoryFiles } from "../../source/repository/index.ts";
import type { Home } from "./sources.ts";

type Data = string | Uint8Array | { copyOf: string };

/** The files of the ordinary repository that an edition becomes. */
export class Composition {
  readonly files = new Map<string, Data>();
  readonly origins: Record<string, Origin> = {};

  write(path: string, text: string, origin?: Origin): void {
    this.files.set(path, text);
    if (origin) this.origins[path] = origin;
  }

  /** The file must be one that the home's own listing has found, so that it lies inside. */
  copy(path: string, home: Home, file: string): void {
    this.files.set(path, home.isImported ? home.repository.files.bytes(file) : { copyOf: join(home.folder, file) });
    if (home.shown(file) !== path) this.origins[path] = { file: home.shown(file) };
  }

  /** Nothing happens if there is no such folder. */
  copyFolder(path: string, home: Home, folder: string): void {
    const { files } = home.repository;
    for (const { kind, path: file } of files.find(folder).kind === "folder" ? files.walk(folder) : []) {
      if (kind === "file" && !/\/\./.test(file.slice(folder.length)))
        this.copy(path + file.slice(folder.length), home, file);
    }
  }

  /** Makes a folder of Nisaba's own hold just these files. Those that it has already are not touched. */
  saveTo(folder: string): void {
    mkdirSync(folder, { recursive: true });
    for (const { path } of new RepositoryFiles(folderSource(folder)).walk())
      if (!this.files.has(path)) rmSync(join(folder, path));
    for (const [path, content] of this.files) {
      const target = join(folder, path);
      if (existsSync(target) && holds(target, content)) continue;
      mkdirSync(dirname(target), { recursive: true });
      // A copy of a read-only file cannot be written over.
      rmSync(target, { force: true });
      if (typeof content === "string" || content instanceof Uint8Array) writeFileSync(target, content);
      else copyFileSync(content.copyOf, target, constants.COPYFILE_FICLONE);
    }
  }
}

function holds(file: string, content: Data): boolean {
  if (typeof content === "string" || content instanceof Uint8Array)
    return readFileSync(file).equals(Buffer.from(content));
  return (
    statSync(file).size === statSync(content.copyOf).size && readFileSync(file).equals(readFileSync(content.copyOf))
  );
}
