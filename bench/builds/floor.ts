import { readFileSync } from "node:fs";
import { parseXml, serialize } from "../../content/xml/index.ts";
import { walkRepository } from "../../git/walk.ts";
import { hashFile } from "../../store/disk.ts";
import type { Run } from "./measure.ts";

/** The least that any build must do: parse and write every page once, and hash every other file once. */
export async function floor(book: string): Promise<Run> {
  const began = performance.now();
  for (const file of walkRepository(book).files.values()) {
    if (file.endsWith(".cnxml")) serialize(parseXml(readFileSync(file), file));
    else hashFile(file);
  }
  return { seconds: (performance.now() - began) / 1000 };
}
