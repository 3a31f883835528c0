import { type Diagnostic, isError } from "../../diagnostics/index.ts";
import { codeFrame, decodeXml } from "../../xml/index.ts";
import type { RepositoryFiles } from "../repository/index.ts";

/** A frame costs a pass over its file, and nobody reads this many. */
const MAX_FRAMES_A_FILE = 200;

export function withFrames(diagnostics: readonly Diagnostic[], files: RepositoryFiles): Diagnostic[] {
  const texts = new Map<string, { text: string; frames: number }>();
  const frames = new Map<Diagnostic, string | undefined>();
  for (const diagnostic of [...diagnostics.filter(isError), ...diagnostics.filter((one) => !isError(one))]) {
    const { file, line, column } = diagnostic;
    if (file === undefined || line === undefined || files.find(file).kind !== "file") continue;
    const entry = texts.get(file) ?? { text: readLeniently(files, file), frames: 0 };
    texts.set(file, entry);
    if (entry.frames++ < MAX_FRAMES_A_FILE) frames.set(diagnostic, codeFrame(entry.text, line, column));
  }
  return diagnostics.map((one) => (frames.get(one) ? { ...one, frame: frames.get(one) } : one));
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
