import { isUtf8 } from "node:buffer";
import { SourceText, XmlError } from "./source.ts";

const CARRIAGE_RETURN = 13;
const SAVE_AS_UTF8 =
  'Save the file as UTF-8, or name its encoding in the first line: <?xml version="1.0" encoding="windows-1252"?>.';

/** The text of an XML file, by its byte-order mark, else its declared encoding, else as UTF-8. */
export function decodeXml(bytes: Uint8Array, file: string): string {
  const encoding = markedEncoding(bytes) ?? declaredEncoding(bytes) ?? "utf-8";
  const decoder = strictDecoder(encoding, file);
  try {
    if (decoder.encoding === "utf-8") return decoder.decode(bytes);
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses the curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const position = new SourceText(file, text).positionAt(Math.max(0, text.indexOf("\uFFFD")));
    throw new XmlError(`The character here is not valid ${decoder.encoding.toUpperCase()}.`, position, SAVE_AS_UTF8);
  }
}

/** What the parser reads: UTF-8 without a byte-order mark, and with plain line ends. */
export function utf8Of(input: string | Uint8Array, file: string): Buffer {
  if (typeof input !== "string" && !markedEncoding(input) && /^utf-8$/i.test(declaredEncoding(input) ?? "utf-8")) {
    const bytes = Buffer.from(input.buffer, input.byteOffset, input.byteLength);
    if (!bytes.includes(CARRIAGE_RETURN) && isUtf8(bytes)) return bytes;
  }
  const text = typeof input === "string" ? input.replace(/^\uFEFF/, "") : decodeXml(input, file);
  return Buffer.from(text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text);
}

function strictDecoder(encoding: string, file: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new XmlError(`The encoding "${encoding}" is unknown.`, { file, line: 1, column: 1 }, SAVE_AS_UTF8);
  }
}

function markedEncoding([a, b, c]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if ((a === 0xff && b === 0xfe) || (a && b === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return "utf-16be";
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 200)).toString("latin1");
  const name = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)["']/.exec(start)?.[1];
  // A declaration that could be read byte by byte is not in UTF-16: an editor converted the file and left it.
  return name && !/^utf-?16/i.test(name) ? name : undefined;
}
