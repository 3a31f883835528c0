import { type Emphasis, emphasisOf, isMath } from "../../../book/index.ts";
import type { XmlElement, XmlText } from "../../../xml/index.ts";
import { type Code, call, color, languageArguments, quote, sequence } from "../code.ts";
import { block, flow, isBlock, type Piece, SPACE, wrapInline } from "../flow.ts";
import type { Scope } from "../scope.ts";
import { renderCode } from "./listings.ts";

/** A run of letters and signs that might not fit on a line. Typst knows where to break a web address. */
const LONG_RUN = /[!-~]{32,}/g;
const ADDRESS = /:\/\/|www\./;
/** In Polish, Czech and Slovak, a word of one letter must not end a line. */
const LONE_LETTER = /(?<![^\s(„])([aikosuvwz]) /gi;

/** No line begins with the "=" of a formula that was typed as text, or with the number of "Figure 1.2". */
const BEFORE_RELATION = / (?=[=<>≤≥≠] )/g;
const BEFORE_NUMBER = /(?<=^\p{L}+) (?=[A-Z]?[\d.]+$)/gu;

export function renderText(node: XmlText, scope: Scope): Piece[] {
  const { glyphs } = scope.writer;
  if (scope.preformatted) return renderCode(node, scope.preformatted, (line) => breakable(glyphs.check(line, node)));
  const checked = glyphs.check(node.value, node);
  const spaced = checked.replace(/[ \t\n\r\u2028\u2029]+/g, " ");
  const collapsed = spaced.replace(scope.inLink ? BEFORE_NUMBER : BEFORE_RELATION, "\u00a0");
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

/** The functions of Typst and of the template that give text this emphasis. */
function facesOf({
  bold,
  italic,
  term,
  underline,
  strike,
  shift,
  smallCaps,
  code,
}: Emphasis): (string | false | undefined)[] {
  return [
    bold === false && "plain",
    (bold || term) && "strong",
    italic && "emph",
    underline && (underline === "double" ? "double-underline" : "underline"),
    strike && "strike",
    shift && (shift === "sup" ? "super" : "sub"),
    smallCaps && "smallcaps",
    code && "monospaced",
  ];
}

function isCodeAlready(code: XmlElement): boolean {
  return (
    code.attr("data-display") === "block" || !!code.parent?.closest(({ name }) => name === "code" || name === "pre")
  );
}

/** Gives the pieces of an element its emphasis, colour and language. */
export function emphasized(pieces: Piece[], element: XmlElement): Piece[] {
  const emphasis = emphasisOf(element);
  if (!emphasis || isMath(element)) return pieces;
  const faces = facesOf({ ...emphasis, code: emphasis.code && !isCodeAlready(element) });
  const settings = { fill: emphasis.colour && color(emphasis.colour), ...languageArguments(emphasis.language ?? "") };
  const dress = (content: Code): Code => {
    const faced = faces.reduce<Code>((inner, face) => (face ? call(face, inner) : inner), content);
    return settings.fill || emphasis.language ? call("text", faced, settings) : faced;
  };
  const dressed = wrapInline(pieces, dress);
  if (!emphasis.direction) return dressed;
  const turn = (content: Code): Code => call("in-language", content, { dir: emphasis.direction });
  // A paragraph takes its direction from what is round it.
  return pieces.some(isBlock) ? [block(turn(flow(dressed)))] : wrapInline(dressed, turn);
}
