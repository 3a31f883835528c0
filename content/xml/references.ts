import { decodeHTMLStrict } from "entities/decode";

const PREDEFINED = new Map([
  ["amp", "&"],
  ["lt", "<"],
  ["gt", ">"],
  ["quot", '"'],
  ["apos", "'"],
]);

type Fail = (reason: string, offset: number, hint: string) => never;

/** Replaces `&amp;` and `&#233;`. No other entity is ever expanded, so none can read a file or fill the memory. */
export function expandReferences(raw: string, offset: number, fail: Fail): string {
  return raw.replace(/&(?:([^\s&;<]{1,40});)?/g, (whole, name: string | undefined, at: number) => {
    if (name === undefined) return fail('A bare "&" stands here.', offset + at, 'Write "&amp;" for an ampersand.');
    const character = name.startsWith("#") ? numbered(name) : PREDEFINED.get(name);
    return character ?? fail(`"${whole}" is not a character that XML knows.`, offset + at, hintForUnknown(whole));
  });
}

function hintForUnknown(reference: string): string {
  const meant = reference.startsWith("&#") ? reference : decodeHTMLStrict(reference);
  if (meant === reference) return 'Type the character itself, or write "&amp;" if an ampersand is meant.';
  const number = [...meant].map((character) => `&#${character.codePointAt(0)};`).join("");
  return /^[\p{Z}\p{C}<&]/u.test(meant) ? `Write "${number}".` : `Type "${meant}" itself, or write "${number}".`;
}

function numbered(name: string): string | undefined {
  if (!/^#(?:x[\da-fA-F]+|\d+)$/.test(name)) return undefined;
  const code = name[1] === "x" ? Number.parseInt(name.slice(2), 16) : Number(name.slice(1));
  const allowed =
    code === 0x9 ||
    code === 0xa ||
    code === 0xd ||
    (code >= 0x20 && code <= 0xd7ff) ||
    (code >= 0xe000 && code <= 0xfffd) ||
    (code >= 0x10000 && code <= 0x10ffff);
  return allowed ? String.fromCodePoint(code) : undefined;
}
