/**
 * An expression of Typst's code mode. The book is written as calls of the template's functions, and all that an
 * author wrote goes in through `quote`, so that none of it is ever read as code or markup.
 */
export type Code = string;

export function quote(text: string): Code {
  const escaped = text.replace(/["\\]|[\p{Cc}\u2028\u2029]/gu, (character) =>
    character === '"' || character === "\\" ? `\\${character}` : `\\u{${character.charCodeAt(0).toString(16)}}`,
  );
  return `"${escaped}"`;
}

type Named = Record<string, Code | number | boolean | undefined>;

/** `call("link", address, body, { fill })`. Named arguments that are `undefined` are left out. */
export function call(name: string, ...values: (Code | number | Named)[]): Code {
  return `${name}(${values.flatMap((value) => (typeof value === "object" ? pairs(value) : value)).join(",")})`;
}

export function dictionary(entries: Named): Code {
  return `(${pairs(entries).join(",") || ":"})`;
}

function pairs(entries: Named): Code[] {
  return Object.entries(entries).flatMap(([key, value]) => (value === undefined ? [] : `${key}:${value}`));
}

export function array(items: readonly (Code | number)[]): Code {
  return `(${items.map((item) => `${item},`).join("")})`;
}

/** One after the other, as one piece of content. */
export function sequence(items: readonly Code[]): Code {
  return items.length === 1 ? (items[0] as Code) : items.length === 0 ? "[]" : `{${items.join(";")}}`;
}

export function points(length: number): Code {
  return `${Math.round(length * 100) / 100}pt`;
}

export function color(hex: string): Code {
  return call("rgb", quote(hex));
}

/** The arguments of `text` for a language tag. Typst refuses a malformed one, which is therefore left out. */
export function languageArguments(tag: string): Named {
  const [, lang, region] = /^([a-z]{2,3})(?:[-_][a-z]{4})?(?:[-_]([a-z]{2}))?(?:$|[-_])/i.exec(tag) ?? [];
  return { lang: lang && quote(lang.toLowerCase()), region: region && quote(region.toUpperCase()) };
}
