import { posix } from "node:path";
import type { Sidecar } from "../../../schemas/hand-offs/sidecar.ts";
import { UNSTAMPED } from "../../../support/stamp.ts";
import { iframeFiles, isInside, type Repository } from "../repository/index.ts";
import { describeResource } from "./sidecar.ts";

/** Where a page of the web archive finds its resources. */
export const RESOURCES_URL = "../resources/";

/** The files of a repository that its books use, under the names that they have in `resources/`. */
export class Resources {
  /** For each name, the file's path in the repository. */
  readonly paths = new Map<string, string>();
  /** The files of an iframe have none. */
  readonly sidecars = new Map<string, Sidecar>();
  readonly #names = new Map<string, string>();

  constructor(
    private readonly repository: Repository,
    /** For a caller that may know the answer without reading the file. */
    private readonly describe = (_path: string, read: () => Sidecar): Sidecar => read(),
  ) {}

  /** Returns the file's name, which is the SHA-1 of its content. */
  add(path: string): string {
    const known = this.#names.get(path);
    if (known) return known;
    const sidecar = this.describe(path, () =>
      describeResource(posix.basename(path), this.repository.files.bytes(path)),
    );
    this.#names.set(path, sidecar.sha1);
    this.paths.set(sidecar.sha1, path);
    this.sidecars.set(sidecar.sha1, sidecar);
    return sidecar.sha1;
  }

  /** The files of an iframe refer to each other, so they keep their names, in a folder named for the version. */
  addIframe(path: string): string {
    const { files, roots } = this.repository;
    const nameOf = (file: string): string =>
      `${UNSTAMPED.version}/${isInside(file, roots.media) ? posix.relative(`/${roots.media}`, `/${file}`) : file}`.normalize(
        "NFC",
      );
    for (const file of iframeFiles(files, path)) {
      // An iframe at the top of the repository must not publish the answers to its exercises.
      if (file === path || !isInside(file, roots.private)) this.paths.set(nameOf(file), file);
    }
    return nameOf(path);
  }
}
