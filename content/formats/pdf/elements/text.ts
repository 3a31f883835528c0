import { typeOf } from "../../../book/index.ts";
import type { XmlElement, XmlText } from "../../../xml/index.ts";
import { type Code, call, languageArguments, quote, sequence } from "../code.ts";
import { cssColor } from "../css.ts";
import { BREAK, inline, type Piece, SPACE, wrapInline } from "../flow.ts";
import type { Scope } from "../scope.ts";

/** A run of letters and signs that might not fit on a line. Typst knows where to break a web address. */
const LONG_RUN = /[!-~]{32,}/g;
const ADDRESS = /:\/\/|www\./;
/** In Polish, Czech and Slovak, a word of one letter must not end a line. */
const LONE_LETTER = /(?<![^\s(„])([aikosuvwz]) /gi;

export function renderText(node: XmlText, scope: Scope): Piece[] {
  const checked = scope.writer.glyphs.check(node.value, node);
  if (scope.preformatted) {
    const endsListing = node.parent?.name === "pre" && node === node.parent.children.at(-1);
    const lines = (endsListing ? checked.trimEnd() : checked).replaceAll("\t", "    ").split("\n");
    return lines.flatMap((line, at) => [...(at ? [BREAK] : []), ...(line ? [inline(breakable(line))] : [])]);
  }
  const collapsed = checked.replace(/[ \t\n\r\u2028\u2029]+/g, " ");
  const trimmed = collapsed.replace(/^ | $/g, "");
  const words = /^(pl|cs|sk)\b/i.test(scope.writer.book.language) ? trimmed.replace(LONE_LETTER, "$1\u00a0") : trimmed;
  if (!words) return collapsed ? [SPACE] : [];
  const text: Piece = { kind: "inline", code: breakable(words), ragged: words.search(LONG_RUN) >= 0 };
  return [...(collapsed.startsWith(" ") ? [SPACE] : []), text, ...(collapsed.endsWith(" ") ? [SPACE] : [])];
}

function breakable(text: string): Code {
  const cuts = [0];
  for (const { 0: run, index } of text.matchAll(LONG_RUN)) {
    if (ADDRESS.test(run)) continue;
    for (const part of run.matchAll(/.{1,15}[,;/=&]|.{1,16}/g)) if (part.index) cuts.push(index + part.index);
  }
  const parts = cuts.map((cut, at) => quote(text.slice(cut, cuts[at + 1])));
  return sequence(parts.flatMap((part, at) => (at ? ["may-break", part] : part)));
}

const BY_NAME = new Map(
  Object.entries({
    em: "emph",
    i: "emph",
    cite: "emph",
    var: "emph",
    emphasis: "emph",
    strong: "strong",
    b: "strong",
    u: "underline",
    ins: "underline",
    s: "strike",
    del: "strike",
    sub: "sub",
    sup: "super",
    code: "monospaced",
    kbd: "monospaced",
    samp: "monospaced",
    tt: "monospaced",
    q: "quoted",
    mark: "highlight",
  }),
);

const BY_EFFECT = new Map(
  Object.entries({ smallcaps: "smallcaps", normal: "plain", "double-underline": "double-underline", strike: "strike" }),
);

function isCodeAlready(code: XmlElement): boolean {
  return (
    code.attr("data-display") === "block" || !!code.parent?.closest(({ name }) => name === "code" || name === "pre")
  );
}

function faceOf(element: XmlElement): string | undefined {
  const type = typeOf(element);
  if (type === "term") return element.hasClass("no-emphasis") ? undefined : "strong";
  if (type === "foreign" || type === "cite-title") return element.hasClass("no-emphasis") ? undefined : "emph";
  if (type === "title" && element.name === "span") return "strong";
  if (element.hasClass("smallcaps")) return "smallcaps";
  if (element.name === "code" && isCodeAlready(element)) return undefined;
  return BY_EFFECT.get(element.attr("data-effect") ?? "") ?? BY_NAME.get(element.name);
}

/** The classes that a highlighter gives to code. */
const SYNTAX_COLORS = new Map(
  Object.entries({ keyword: "purple", comment: "gray", string: "green", number: "blue", built_in: "brown" }),
);

function colorOf(element: XmlElement): Code | undefined {
  const [, name, syntax = ""] =
    /(?:^| )(?:([a-z]+)-(?:text|code)|hljs-(\w+))(?: |$)/.exec(element.attr("class") ?? "") ?? [];
  return cssColor(name ?? SYNTAX_COLORS.get(syntax));
}

/** Gives the pieces of an element its emphasis, colour and language. */
export function emphasized(pieces: Piece[], element: XmlElement): Piece[] {
  const face = faceOf(element);
  const language = languageArguments(element.attr("lang") ?? element.attr("xml:lang") ?? "");
  const fill = colorOf(element);
  const faced = face ? wrapInline(pieces, (content) => call(face, content)) : pieces;
  return fill || language.lang ? wrapInline(faced, (content) => call("text", content, { fill, ...language })) : faced;
}
