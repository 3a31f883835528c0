import { isTitle, type Part, plainText, typeOf } from "../../../book/index.ts";
import { h, type XmlElement, type XmlNode } from "../../../xml/index.ts";
import { type Code, call, quote, sequence } from "../code.ts";
import { oneLine, type Piece, titleBlock } from "../flow.ts";
import { contentOf, type Handler, type Scope, type Writer } from "../scope.ts";

function nextLevel(writer: Writer, wanted: number): number {
  writer.headingLevel = Math.min(wanted, writer.headingLevel + 1, 6);
  return writer.headingLevel;
}

/** Units, chapters and whatever stands beside them start a page. */
export function rankOf(part: Part): "unit" | "chapter" | "section" | "subsection" {
  if (part.kind === "unit") return "unit";
  if (isUnitOpening(part)) return "section";
  if (part.kind === "chapter" || !part.parent || part.parent.kind === "unit") return "chapter";
  return rankOf(part.parent) === "chapter" ? "section" : "subsection";
}

/** The page with which a unit begins, which runs on below the unit's title. */
export function isUnitOpening(part: Part): boolean {
  return part.kind === "page" && part.parent?.kind === "unit" && part.parent.parts[0] === part;
}

export function levelOf(part: Part): number {
  return part.parent ? levelOf(part.parent) + 1 : 1;
}

/** The title of a unit, chapter or page, which the contents, the bookmarks and the running heads repeat. */
const renderPartHeading: Handler = (heading, scope) => {
  const { writer, part } = scope;
  const anchor = writer.targets.numberOf(heading);
  const anchors = writer.targets.anchorsIn(heading);
  const repeated = { footnotes: [], links: [], showsMarks: false };
  const set = (nodes: XmlNode[]) => oneLine(writer.render(nodes, { ...scope, repeated, inLink: true }));
  const number = heading.elements().find((child) => child.hasClass("os-number"));
  const start = heading.children.findIndex((node) => node.kind === "element" && node.hasClass("os-text"));
  const split = number && start > heading.children.indexOf(number) ? start : 0;
  const title = set(heading.children.slice(split));
  const digits = split && number ? set(number.children.filter((node) => !isPartText(node))).line : undefined;
  const rank = rankOf(part);
  const opens = rank === "unit" || rank === "chapter";
  const kicker = opens ? set(heading.children.slice(0, split)).line : undefined;
  const [level, line] = [nextLevel(writer, levelOf(part)), title.line ?? quote(part.slug)];
  // Units and their chapters keep their words, as both are counted from 1.
  const named = rank === "unit" || (opens && part.parent?.kind === "unit");
  const lead = named ? spanOf(heading.children.slice(0, split)) : digits && number;
  const plainNumber = lead ? plainText(lead, { without: (part) => !named && isPartText(part) }) : "";
  const plain = `${plainNumber} ${plainText(spanOf(heading.children.slice(split))) || part.slug}`.trim();
  writer.titles.push({
    anchor,
    level,
    title: plain,
    entry: { rank, line, number: rank === "unit" ? (kicker ?? digits) : digits },
  });
  const code = call("part-title", quote(rank), level, line, {
    plain: plainOf(heading.children.slice(split)),
    number: digits,
    kicker,
    notes: repeated.footnotes.length > 0 ? sequence(repeated.footnotes) : undefined,
  });
  return [...anchors, titleBlock(code), ...title.rest];
};

const spanOf = (nodes: XmlNode[]): XmlElement =>
  h(
    "span",
    {},
    nodes.map((node) => node.clone()),
  );

/** The plain text of a title whose characters alone would say something false. */
function plainOf(nodes: XmlNode[]): Code | undefined {
  const title = spanOf(nodes);
  return title.find(({ name }) => /^(math|sub|sup)$/.test(name)) ? quote(plainText(title)) : undefined;
}

function isPartText(node: XmlNode): boolean {
  return node.kind === "element" && node.hasClass("os-part-text");
}

export const renderHeading: Handler = (heading, scope) => {
  if (heading === scope.part.heading) return renderPartHeading(heading, scope);
  const { line, rest } = oneLine(contentOf(heading, scope));
  if (!line) return rest;
  const look = lookOf(heading, scope);
  // The order of headings is the order on the page, which those in footnotes and repeated rows do not keep.
  if (scope.inFootnote || scope.inCell || !plainText(heading)) return [titleBlock(call("run-head", line)), ...rest];
  const level = nextLevel(scope.writer, scope.level);
  const { targets, titles } = scope.writer;
  // The heading itself may have been anchored already, for a link.
  const mark = look === "major" && scope.part.kind === "page" ? h("span") : undefined;
  if (mark) titles.push({ anchor: targets.numberOf(mark), level, title: plainText(heading) });
  const code = call("subtitle", quote(look), level, line, { plain: plainOf(heading.children), color: scope.boxColor });
  return [...(mark ? targets.anchor(mark) : []), titleBlock(code), ...rest];
};

function lookOf(heading: XmlElement, scope: Scope): string {
  const owner = heading.parent?.name === "header" ? heading.parent.parent : heading.parent;
  const type = owner && typeOf(owner);
  if (type === "example") return "example";
  if (type === "note" || type === "abstract" || (scope.boxColor && owner?.hasClass("learning-objectives")))
    return "note";
  if (owner?.hasClass("os-chapter-outline")) return "note";
  if (type === "solution" || type === "commentary") return "solution";
  if (scope.depth > 0) return "boxed";
  const below = scope.level - levelOf(scope.part) + (rankOf(scope.part) === "subsection" ? 1 : 0);
  return below <= 1 ? "major" : below === 2 ? "minor" : "least";
}

/** The content of an element. If it begins with a heading, those that follow in it are a level deeper. */
export function titledContent(element: XmlElement, scope: Scope): Piece[] {
  const first = element.elements().find((child) => child.children.length > 0);
  const leads = first && (isTitle(first) || first.name === "header" || (first.name === "a" && first.find(isTitle)));
  if (!leads || first === scope.part.heading) return contentOf(element, scope);
  const after = element.children.indexOf(first) + 1;
  return [
    ...scope.writer.render(element.children.slice(0, after), scope),
    ...scope.writer.render(element.children.slice(after), { ...scope, level: scope.level + 1 }),
  ];
}
