import { readFileSync, statSync } from "node:fs";

/** The bytes of a file, or nothing if the path is not one. */
export function readIfFile(path: string): Buffer | undefined {
  try {
    return statSync(path).isFile() ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** The name under `resources/` of the picture at an address in an assembled book. */
export function resourceNameOf(src: string): string | undefined {
  return /^(?:\.\.\/)?resources\/([^/?#]+)/.exec(src)?.[1];
}
