import { plainText, printedAddressOf, typeOf } from "../../../book/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { innerAddress } from "../binding/index.ts";
import { type Code, call, quote, sequence } from "../code.ts";
import { block, flow, inline, oneLine, type Piece, runOn, SPACE, wrapInline } from "../flow.ts";
import { contentOf, type Handler, type Scope } from "../scope.ts";

/** Typst refuses a longer address. */
const LONGEST_ADDRESS = 8000;

function destinationOf(link: XmlElement, scope: Scope): Code | undefined {
  const href = link.attr("href");
  if (!href || href.startsWith("#")) {
    const anchor = scope.writer.targets.anchorFor(link);
    return anchor === undefined ? undefined : quote(innerAddress(anchor, plainText(link)));
  }
  // A PDF holds addresses in ASCII.
  const address = href.replace(/[^!-~]+/g, (text) => encodeURIComponent(text));
  return address.length <= LONGEST_ADDRESS ? quote(address) : undefined;
}

export const renderLink: Handler = (link, scope) => {
  const footnote = scope.writer.targets.footnoteOf(link);
  if (footnote) return callFootnote(link, footnote, scope);
  const destination = scope.inLink ? undefined : destinationOf(link, scope);
  if (!destination) return contentOf(link, scope);
  const written = contentOf(link, { ...scope, inLink: true });
  const isAddress = /^\s*(\w+:\/\/|www\.)\S+\s*$/.test(link.text());
  const content = isAddress ? wrapInline(written, (words) => call("verbatim", words)) : written;
  const address = printedAddressOf(link);
  const printed = address
    ? [SPACE, { ...inline(call("printed-address", addressCode(address, link, scope))), ragged: true }]
    : [];
  if (!scope.repeated) return [...wrapInline(content, (words) => call("go", destination, words)), ...printed];
  const { line } = oneLine(content);
  if (line) scope.repeated.links.push(sequence([call("go", destination, line), ...printed.map(({ code }) => code)]));
  return content;
};

/** It may be broken after each of its parts, and within a long one, but never gets a hyphen. */
function addressCode(address: string, link: XmlElement, { writer }: Scope): Code {
  const parts = writer.glyphs.check(address, link).match(/.{1,14}[/?&=._-](?!\/)|.{1,15}/g) ?? [];
  return sequence(parts.flatMap((part, at) => (at ? ["may-break", quote(part)] : quote(part))));
}

function callFootnote(link: XmlElement, footnote: XmlElement, scope: Scope): Piece[] {
  const { targets, design, glyphs } = scope.writer;
  const number = quote(glyphs.check(link.text().trim() || "*", link));
  const mark = call("super", number);
  if (targets.isPlaced(footnote)) {
    const label = scope.repeated || scope.inLink ? undefined : destinationOf(link, scope);
    return [inline(label ? call("go", label, mark) : mark)];
  }
  const anchor = targets.anchor(footnote);
  const { writer, part, level } = scope;
  const below: Scope = { writer, part, level, width: design.area.width - 20, size: design.fonts.size * 0.8, depth: 1 };
  const nodes = footnote.children.filter((node) => node.kind !== "element" || typeOf(node) !== "footnote-number");
  const body = runOn([...anchor, ...writer.render(nodes, { ...below, inFootnote: true })]);
  if (!scope.repeated) return [inline(call("foot", number, body))];
  const { footnotes, showsMarks } = scope.repeated;
  footnotes.push(call(showsMarks ? "unmarked-foot" : "foot", number, body));
  return showsMarks ? [inline(mark)] : [];
}

/** A footnote is printed where it is called. One that nothing calls stays where it stands. */
export const renderUncalledFootnote: Handler = (footnote, scope) => [
  block(call("small", flow(contentOf(footnote, scope)))),
];

/** A line of the outline that a chapter opens with, which print gives a page number. */
export const renderOutlineEntry: Handler = (link, scope) => {
  const label = scope.inLink || scope.repeated ? undefined : scope.writer.targets.pageAnchorFor(link);
  const entry = renderLink(link, scope);
  return label ? [...entry, { ...inline(call("page-of", label)), ragged: true }] : entry;
};

/** A line of the index. The baked book names sections; print names pages. */
export const renderIndexEntry: Handler = (entry, scope) => {
  const isReference = (element: XmlElement): boolean => element.hasClass("os-term-section-link");
  const anchors = entry.findAll(isReference).flatMap((link) => scope.writer.targets.pageAnchorFor(link) ?? []);
  const words = entry.children.filter(
    (node) => node.kind !== "element" || !(isReference(node) || node.hasClass("os-index-link-separator")),
  );
  const { line = sequence([]), rest } = oneLine(scope.writer.render(words, scope));
  return [
    block(
      call(
        "index-entry",
        line,
        quote(innerAddress(0, plainText(entry, { without: isReference }).replace(/[, ]+$/, ""))),
        ...anchors,
      ),
    ),
    ...rest,
  ];
};
