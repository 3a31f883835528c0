import { posix } from "node:path";
import { isInside, joinPath, type RepositoryFiles, type Resolved, unescaped } from "./files.ts";

/** Finds the files that pages name, also where their authors left the way to the media folder out, or got it wrong. */
export class MediaFinder {
  #byName: Map<string, string[]> | undefined;

  constructor(
    private readonly files: RepositoryFiles,
    private readonly mediaRoot: string,
  ) {}

  /** Where no file is found, the result tells of the path as it was written. */
  find(page: string, written: string): Resolved {
    const asWritten = this.files.resolve(page, written);
    if (asWritten.kind === "file") return asWritten;
    const segments = written.trim().split(/[/\\]/);
    // enki starts any path anew at the media folder if it passes through a folder of that name.
    const afterMedia = segments.slice(segments.indexOf(posix.basename(this.mediaRoot)) + 1).join("/");
    const inMedia = this.files.resolve(joinPath(this.mediaRoot, "index"), afterMedia);
    if (inMedia.kind === "file" && isInside(inMedia.path, this.mediaRoot)) return inMedia;
    const [only, other] = this.namesakes(written);
    return only && !other ? { kind: "file", path: only, suffix: "" } : asWritten;
  }

  /** For a bare file name, the files of that name anywhere below the media folder. */
  namesakes(written: string): string[] {
    const name = written.trim().replace(/^\.\//, "").normalize("NFC");
    if (name.includes("/") || this.files.find(this.mediaRoot).kind !== "folder") return [];
    if (!this.#byName) {
      this.#byName = new Map();
      for (const { kind, name: own, path } of this.files.walk(this.mediaRoot)) {
        const key = own.normalize("NFC");
        if (kind === "file" && !this.#byName.get(key)?.push(path)) this.#byName.set(key, [path]);
      }
    }
    return this.#byName.get(name) ?? this.#byName.get(unescaped(name)) ?? [];
  }
}
