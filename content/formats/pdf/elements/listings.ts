import type { XmlElement, XmlText } from "../../../xml/index.ts";
import { call, points } from "../code.ts";
import { CODE_LETTER, codeLinesOf } from "../extent.ts";
import { BREAK, block, flow, inline, type Piece } from "../flow.ts";
import { contentOf, type Handler, inside, type Scope } from "../scope.ts";

/** What the template's `listing` takes from the line, in points. */
const INSETS = { usual: 20, inCell: 6 };
/** A listing is set this small, in points, before its lines are broken. */
const SMALLEST = 7;
/** A listing of at most this many lines is not split between pages. */
const FEW_LINES = 8;

export const renderListing: Handler = (listing, scope) => {
  const inner = inside(scope, scope.inCell ? INSETS.inCell : INSETS.usual);
  const usual = Math.max(scope.size * 0.85, 6.2);
  const longest = codeLinesOf(listing).reduce((most, line) => Math.max(most, line.length), 1);
  const size = Math.min(usual, Math.max(SMALLEST, (inner.width - 1) / (longest * CODE_LETTER)));
  const letters = Math.max(Math.floor((inner.width - 0.5) / (size * CODE_LETTER)), 6);
  const lines = contentOf(listing, { ...inner, preformatted: { breaks: breaksIn(listing, letters), at: 0 } });
  const whole = codeLinesOf(listing).length <= FEW_LINES && longest <= 2 * letters;
  const look = {
    whole: whole || undefined,
    tight: scope.inCell,
    centered: listing.hasClass("centered-code") || undefined,
  };
  return [block(call("listing", points(size), flow(lines), look))];
};

/** Where lines that have more than so many letters are broken, as places in the listing's whole text. */
function breaksIn(listing: XmlElement, letters: number): number[] {
  const breaks: number[] = [];
  let start = 0;
  for (const line of codeLinesOf(listing)) {
    // The marks take a letter at the end of a broken line, and two at the start of the next.
    for (let [at, room] = [0, letters]; line.trimEnd().length - at > room; room = letters - 2) {
      const part = line.slice(at, at + room - 1);
      const space = part.lastIndexOf(" ") + 1;
      at += space > part.length / 2 && part.trim() ? space : part.length;
      if (/[\udc00-\udfff]/.test(line[at] ?? "")) at--;
      breaks.push(start + at);
    }
    start += line.length + 1;
  }
  return breaks;
}

/** The next stretch of a listing. A line that is broken says so, or the printed program would be another. */
export function renderCode(
  node: XmlText,
  place: NonNullable<Scope["preformatted"]>,
  write: (text: string) => string,
): Piece[] {
  const text = node.value.replaceAll("\t", "    ");
  const start = place.at;
  place.at += text.length;
  const cuts = [0, ...place.breaks.filter((at) => at >= start && at < place.at).map((at) => at - start)];
  const endsListing = node.parent?.name === "pre" && node === node.parent.children.at(-1);
  const shown = endsListing ? text.trimEnd() : text;
  return cuts.flatMap((cut, index) => [
    ...(index ? [inline("wrapped")] : []),
    ...shown
      .slice(cut, cuts[index + 1])
      .split("\n")
      .flatMap((line, at) => [...(at ? [BREAK] : []), ...(line ? [inline(write(line))] : [])]),
  ]);
}
