import { hasDate } from "../../book/index.ts";
import type { Stamp, Stamper } from "../../book/stamps.ts";
import { BoundPdf } from "./binding/bound.ts";
import { references } from "./binding/objects.ts";

// The version and the day stand on the copyright page, each at the end of a line, and the day in the metadata too.
// With that page's content uncompressed, a new stamp is a few bytes written over the old ones.

type Value = "version" | "day" | "digits";

interface Place {
  offset: number;
  value: Value;
  /** For text on a page: the code of each character in its font. */
  glyphs?: Record<string, string>;
}

/** The copyright page is among these. */
const FIRST_PAGES = 8;
const SHOWN = /\/(\w+) [\d.]+ Tf\n[^\n]* Tm\n\[(.*)\] TJ\n/g;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

function valuesOf(stamp: Stamp): Record<Value, string> {
  const day = stamp.revised.slice(0, 10);
  return { version: stamp.version, day, digits: `D:${day.replaceAll("-", "")}` };
}

export const PDF_STAMPER: Stamper<Place[]> = {
  prepare(bytes, standIns) {
    const pdf = new BoundPdf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    const values = valuesOf(standIns);
    const shown: Value[] = hasDate(standIns) ? ["version", "day"] : ["version"];
    const root = pdf.follow(pdf.trailer, "Root");
    const inMetadata = [pdf.idIn(root, "Metadata"), pdf.idIn(pdf.trailer, "Info")].flatMap((id) => {
      const [start, end] = pdf.extent(id);
      const found = pdf.bytes
        .toString("latin1", start, end)
        .matchAll(new RegExp(`${values.day}|${values.digits}`, "g"));
      return [...found].map(
        ({ index, 0: text }): Place => ({ offset: start + index, value: text === values.day ? "day" : "digits" }),
      );
    });
    for (const id of references(/\/Kids \[[^\]]*/.exec(pdf.follow(root, "Pages"))?.[0]).slice(0, FIRST_PAGES)) {
      const page = pdf.head(id);
      const opened =
        page.includes("/Contents ") &&
        withRoom(
          pdf,
          page,
          shown.map((value) => [value, values[value]]),
        );
      if (!opened || opened.places.length !== shown.length) continue;
      const { file, offset } = pdf.withStream(pdf.idIn(page, "Contents"), opened.content);
      const onPage = opened.places.map((place) => ({ ...place, offset: offset + place.offset }));
      return { file, places: [...(hasDate(standIns) ? inMetadata : []), ...onPage] };
    }
    return undefined;
  },

  stamp(bytes, places, stamp) {
    const [file, values] = [Buffer.from(bytes), valuesOf(stamp)];
    for (const { offset, value, glyphs } of places)
      file.write(
        glyphs ? [...values[value]].map((character) => glyphs[character]).join("") : values[value],
        offset,
        "latin1",
      );
    return file;
  },
};

/** A page's content with room for a real value in place of each stand-in that ends a line. */
function withRoom(pdf: BoundPdf, page: string, standIns: [Value, string][]): { content: string; places: Place[] } {
  const original = pdf.stream(pdf.idIn(page, "Contents"));
  const places: Place[] = [];
  let [content, copied] = ["", 0];
  for (const { index, 0: whole, 1: font = "", 2: array = "" } of original.matchAll(SHOWN)) {
    const codes = pdf.stream(pdf.idIn(pdf.follow(page, font), "ToUnicode")).matchAll(/^<(\w{4})> <(\w{4})>$/gm);
    const characters = new Map(
      [...codes].map(([, code = "", unit = ""]) => [
        code.toLowerCase(),
        String.fromCharCode(Number.parseInt(unit, 16)),
      ]),
    );
    const pieces = piecesOf(array);
    const glyphs = pieces.flatMap((piece, at) => (piece.startsWith("<") ? { at, code: piece.slice(1, -1) } : []));
    const text = glyphs.map(({ code }) => characters.get(code) ?? "\uFFFD").join("");
    const [value, standIn = ""] = standIns.find(([, wanted]) => text.endsWith(wanted)) ?? [];
    const own = glyphs.slice(-standIn.length);
    // A font may have several forms of a character, and the first stand-in shows which one each has here.
    const known = { ...places[0]?.glyphs, ...Object.fromEntries(own.map(({ code }, at) => [standIn[at], code])) };
    if (!value || Object.entries(known).some(([character, code]) => characters.get(`${code}`) !== character)) continue;
    content += `${original.slice(copied, index)}${whole.slice(0, whole.indexOf("[") + 1)}${pieces.slice(0, own[0]?.at).join(" ")} <`;
    places.push({ offset: content.length, value, glyphs: known });
    content += `${"0000".repeat(value === "version" ? 7 : 10)}>] TJ\n`;
    copied = index + whole.length;
  }
  return { content: content + original.slice(copied), places: places[0]?.value === "version" ? places : [] };
}

/** The glyphs of a line, each as `<002a>`, and the numbers between them. */
function piecesOf(array: string): string[] {
  const pieces: string[] = [];
  let [depth, literal] = [0, ""];
  const addGlyphs = (hex: string): unknown => pieces.push(...(hex.match(/.{4}/g) ?? []).map((code) => `<${code}>`));
  for (let at = 0; at < array.length; ) {
    const [token = ""] = (depth > 0 ? /^(\\[0-7]{1,3}|\\?.)/ : /^(<\w*>|[-\d.]+|.)/).exec(array.slice(at)) ?? [];
    at += token.length;
    // Brackets in a string need no escape if they pair up.
    if (token === "(" && depth++ === 0) literal = "";
    else if (token === ")" && --depth === 0) addGlyphs(Buffer.from(literal, "latin1").toString("hex"));
    else if (depth > 0) literal += unescaped(token);
    else if (token.startsWith("<")) addGlyphs(token.slice(1, -1).toLowerCase());
    else if (token !== " ") pieces.push(token);
  }
  return pieces;
}

function unescaped(token: string): string {
  const code = token.slice(1);
  return !code ? token : /\d/.test(code) ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code);
}
