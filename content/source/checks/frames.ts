import { atOrigin } from "../../../support/origins.ts";
import { type Diagnostic, isError } from "../../diagnostics/index.ts";
import { codeFrame, decodeXml } from "../../xml/index.ts";
import { composedOf } from "../repository/composed.ts";
import type { RepositoryFiles } from "../repository/index.ts";

/** A frame costs a pass over its file, and nobody reads this many. */
const MAX_FRAMES_A_FILE = 200;

/** Adds code frames. In a repository that was composed from an edition, it also moves each problem to its real file. */
export function withFrames(diagnostics: readonly Diagnostic[], files: RepositoryFiles): Diagnostic[] {
  const placed = diagnostics.map((one) => atOrigin(one, composedOf(files)?.origins));
  const texts = new Map<string, { text: string; frames: number }>();
  for (const one of placed.toSorted((a, b) => Number(isError(b.diagnostic)) - Number(isError(a.diagnostic)))) {
    const { text: file, diagnostic } = one;
    const { line, column } = diagnostic;
    if (file === undefined || line === undefined || diagnostic.frame || files.find(file).kind !== "file") continue;
    const entry = texts.get(file) ?? { text: readLeniently(files, file), frames: 0 };
    texts.set(file, entry);
    const frame = entry.frames++ < MAX_FRAMES_A_FILE && codeFrame(entry.text, line, column);
    if (frame) one.diagnostic = { ...diagnostic, frame };
  }
  return placed.map(({ diagnostic }) => diagnostic);
}

/** The text of an XML file, even where its encoding is at fault. */
export function readLeniently(files: RepositoryFiles, file: string): string {
  const content = files.source.read(file);
  if (typeof content === "string") return content.replace(/^\uFEFF/, "");
  try {
    return decodeXml(content, file);
  } catch {
    return new TextDecoder().decode(content);
  }
}
