import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { BookError } from "../../diagnostics/index.ts";
import { codeFrame, type Position } from "../../xml/index.ts";
import { invalidRecipe } from "../recipes/problems.ts";

/** Where styles and recipes are read from. */
export interface StyleFiles {
  /** Nothing for a path that is not a file. */
  read(path: string): string | Uint8Array | undefined;
  /** For a book's repository, the folder that a style may not leave. */
  folder?: string;
}

/** The text of a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, any line ends. */
export function textOf(file: string, files: StyleFiles): string {
  const data = files.read(file) ?? "";
  const text = typeof data === "string" ? data.replace(/^\uFEFF/, "") : decode(data, file);
  return text.replace(/\r\n?/g, "\n");
}

function decode(bytes: Uint8Array, file: string): string {
  const [a, b] = bytes;
  const encoding = a === 0xff || (a && b === 0) ? "utf-16le" : a === 0xfe || (a === 0 && b) ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split("\uFFFD")[0]?.split("\n").length;
    const details = { reason: "A character on this line is not valid UTF-8.", hint: "Save the file as UTF-8." };
    throw new BookError(invalidRecipe({ file, line }, details));
  }
}

/** The data of a YAML or JSON file. */
export function parseConfig(file: string, files: StyleFiles): unknown {
  const text = textOf(file, files);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true });
  const faults = document.errors.map(({ message, pos }) => {
    const { line, col: column } = lineCounter.linePos(pos[0]);
    const reason = `The style is not valid ${file.endsWith(".json") ? "JSON" : "YAML"}: ${message}.`;
    return { ...invalidRecipe({ file, line, column }, { reason }), frame: codeFrame(text, line, column) };
  });
  if (faults.length > 0) throw new BookError(faults);
  return document.toJS() ?? {};
}

/** Where the value at a path of keys stands in a YAML or JSON file, or the deepest part of that path. */
export function locateKey(
  file: string,
  files: StyleFiles,
  path: readonly string[],
): { position: Position; depth: number } {
  const lineCounter = new LineCounter();
  let node: unknown = parseDocument(textOf(file, files), { lineCounter }).contents;
  let [offset, depth] = [0, 0];
  for (const key of path) {
    const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && `${item.key.value}` === key) : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const start = pair?.key ?? node;
    if (isNode(start)) [offset, depth] = [start.range?.[0] ?? offset, depth + 1];
  }
  const { line, col } = lineCounter.linePos(offset);
  return { position: { file, line: Math.max(line, 1), column: Math.max(col, 1) }, depth };
}
