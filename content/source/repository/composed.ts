import { Check } from "@sinclair/typebox/value";
import { COMPOSED_FILE, Composed } from "../../../schemas/composed.ts";
import type { RepositoryFiles } from "./files.ts";

const read = new WeakMap<RepositoryFiles, Composed | undefined>();

/** Where the files come from, if this repository was composed from an edition. */
export function composedOf(files: RepositoryFiles): Composed | undefined {
  if (!read.has(files)) read.set(files, files.find(COMPOSED_FILE).kind === "file" ? parse(files) : undefined);
  return read.get(files);
}

function parse(files: RepositoryFiles): Composed | undefined {
  try {
    const data: unknown = JSON.parse(new TextDecoder().decode(files.bytes(COMPOSED_FILE)));
    return Check(Composed, data) ? data : undefined;
  } catch {
    // Then it is some other file of that name.
    return undefined;
  }
}
