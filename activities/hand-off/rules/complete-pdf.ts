import { inflateSync } from "node:zlib";
import type { Rule } from "../rule.ts";

/** A PDF is whole, has pages, and embeds its fonts. It may come from a user's own typesetter, so tags are not asked for. */
export const check: Rule = (file, { output }) => {
  const text = output.read(file).toString("latin1");
  const fault = frameFault(text);
  return (fault ? [fault] : contentFaults(dictionariesOf(text))).map((message) => ({ message }));
};

function frameFault(text: string): string | undefined {
  if (!/^%PDF-\d\.\d/.test(text)) return "It does not begin as a PDF does.";
  const start = /startxref\s+(\d+)\s+%%EOF\s*$/.exec(text.slice(-1024))?.[1];
  if (start === undefined) return "It is cut off: its end mark is missing.";
  const table = text.slice(Number(start));
  if (!/^\s*(xref|\d+ \d+ obj)/.test(table)) return "Its table of objects is not where it says.";
  for (const [, offset] of table.matchAll(/(\d{10}) \d{5} n/g)) {
    const at = Number(offset);
    if (!/^\s*\d+ \d+ obj/.test(text.slice(at, at + 32)))
      return `Its table of objects names byte ${at}, where none begins.`;
  }
  return undefined;
}

/** The text of each object up to its stream, also of those that are packed in an object stream. */
function* dictionariesOf(text: string): Generator<string> {
  for (const object of text.split("endobj")) {
    const stream = />>\s*stream\r?\n/.exec(object);
    const head = stream ? object.slice(0, stream.index) : object;
    yield head;
    if (!stream || !/\/Type\s*\/ObjStm/.test(head)) continue;
    const data = Buffer.from(object.slice(stream.index + stream[0].length), "latin1");
    const packed = (head.includes("/FlateDecode") ? inflateSync(data) : data).toString("latin1");
    const first = Number(/\/First\s+(\d+)/.exec(head)?.[1]);
    const starts = [...packed.slice(0, first).matchAll(/\d+\s+(\d+)/g)].map(([, offset]) => first + Number(offset));
    yield* starts.map((at, index) => packed.slice(at, starts[index + 1]));
  }
}

function contentFaults(dictionaries: Iterable<string>): string[] {
  const missing = new Set<string>();
  let pages = 0;
  for (const dictionary of dictionaries) {
    // Strings are taken out, as an alt text may say anything.
    const type = /\/Type\s*\/(\w+)/.exec(dictionary.replace(/\((?:[^\\)]|\\.)*\)/gs, ""))?.[1];
    if (type === "Page" || (type === "Pages" && /\/Count\s+[1-9]/.test(dictionary))) pages++;
    const isStandard =
      type === "Font" && /\/Subtype\s*\/Type1/.test(dictionary) && !dictionary.includes("/FontDescriptor");
    const lacksFile = type === "FontDescriptor" && dictionary.includes("/StemV") && !dictionary.includes("/FontFile");
    if (isStandard || lacksFile) missing.add(/\/(?:FontName|BaseFont)\s*\/([^\s/>]+)/.exec(dictionary)?.[1] ?? "");
  }
  return [
    ...(pages === 0 ? ["It has no pages."] : []),
    ...[...missing].map((name) => `The font ${name} is not embedded.`),
  ];
}
