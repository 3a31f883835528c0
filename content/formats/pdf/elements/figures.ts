import { isCaption, isFootnote, isMath, plainText, typeOf } from "../../../book/index.ts";
import type { XmlElement, XmlNode } from "../../../xml/index.ts";
import { array, type Code, call, points, quote } from "../code.ts";
import { block, blocksOf, compact, flow, inline, isVisible, type Piece, SPACE, wrapInline } from "../flow.ts";
import { formulaHeight } from "../math/height.ts";
import { pdfMissingAlt, pdfUnreadablePicture } from "../problems.ts";
import { type Handler, inside, isFree, type Scope } from "../scope.ts";
import { checkSvg } from "../svg.ts";

/** Between subfigures, in points. */
const GUTTER = 12;

/** A picture that cannot float and is higher than this share of the page shrinks by up to 30%, for a smaller gap. */
const HIGHEST_PINNED = 0.36;

const SCALED = /scaled-down(?:-(\d\d))?/;

/** The share of the line that the class of a picture, its medium or its figure asks for. */
function shareOf(img: XmlElement): number {
  const scaled = img.closest((element) => SCALED.test(element.attr("class") ?? ""));
  const [match, percent] = SCALED.exec(scaled?.attr("class") ?? "") ?? [];
  return match ? Number(percent ?? 60) / 100 : 1;
}

export const renderPicture: Handler = (img, scope) => {
  const { book, design, pictures, report, glyphs } = scope.writer;
  const picture = book.pictureOf(img);
  const alt = img.attr("alt")?.replace(/\s+/g, " ").trim();
  const reason = pictures.unreadable.get(picture.name);
  if (reason) {
    report(pdfUnreadablePicture(img, { picture: pictures.nameOf(picture), reason }));
    const words = quote(glyphs.check(alt ? `${book.labels.picture}: ${alt}` : book.labels.picture, img));
    const address = scope.inLink || scope.repeated ? undefined : book.addressOf(scope.part);
    return [inline(address ? call("go", quote(address), words) : words)];
  }
  if (!alt) report(pdfMissingAlt(img, { picture: pictures.nameOf(picture) }));
  if (picture.extension === "svg") checkSvg(img, pictures.nameOf(picture), picture.read(), report);
  const figure = img.closest((element) => element.name === "figure");
  const splash = figure?.hasClass("splash") && picture.width > picture.height;
  const room = {
    width: Math.min(scope.width, design.area.width * shareOf(img)),
    height: design.area.height * (splash ? 0.45 : 0.72),
  };
  const natural = pictures.sizeOf(img, room);
  const isPinned = !scope.mayFloat && !img.attr("data-print-width");
  const lowered = isPinned ? Math.max(0.7, (design.area.height * HIGHEST_PINNED) / natural.height) : 1;
  const scale = splash ? Math.min(room.width / natural.width, room.height / natural.height) : Math.min(1, lowered);
  const [width, height] = [natural.width * scale, natural.height * scale];
  pictures.noteSize(img, picture, width);
  const code = call("image", quote(pictures.use(picture, img)), {
    width: points(width),
    height: points(height),
    fit: '"contain"',
    alt: alt ? quote(alt) : undefined,
  });
  const inLine = scope.inLink || (!figure && height <= scope.size * 3);
  return [inLine ? { kind: "inline", code: call("icon", code), tall: true } : exhibit(call("picture", code), img)];
};

/** A block that stays with the words before it if they are a question. */
export function exhibit(code: Code, element: XmlElement): Piece {
  const asked = element.closest((outer) => /^(problem|exercise-question|solution)$/.test(typeOf(outer) ?? ""));
  return { ...block(code), exhibit: !!asked && typeOf(asked) !== "solution" };
}

/** The label and the number stand out from the words. */
export function renderCaption(captions: readonly XmlElement[], scope: Scope): Code | undefined {
  const small = { ...scope, size: scope.size * 0.88 };
  const pieces = captions.flatMap((caption) => {
    const anchor = scope.repeated ? [] : scope.writer.targets.anchor(caption);
    const end = caption.children.findIndex((node) => node.kind === "element" && node.hasClass("os-number")) + 1;
    const label = scope.writer.render(caption.children.slice(0, end), small);
    const words = scope.writer.render(caption.children.slice(end), small);
    return [...anchor, ...wrapInline(label, (text) => call("caption-label", text)), ...words, SPACE];
  });
  return pieces.some((piece) => piece.kind !== "space") ? compact(pieces) : undefined;
}

/** A `figure`, or the wrapper in which a style has put it and its caption. */
export const renderFigure: Handler = (element, scope) => {
  const only = element.name === "figure" ? undefined : element.elements("figure");
  const figure = only?.length === 1 ? (only[0] as XmlElement) : element;
  const nodes = element.children.flatMap((node) => (node === figure ? figure.children : node));
  const anchor = scope.repeated ? [] : scope.writer.targets.anchor(figure);
  const content = nodes.filter((node) => !isCaption(node));
  // A figure may float if it has a number to be found by.
  const isNumbered = element.find((part) => part.hasClass("os-number")) !== undefined && !figure.hasClass("splash");
  const mayFloat = isNumbered && isFree(scope);
  const inner = { ...inside(scope, 0), mayFloat: mayFloat || scope.mayFloat };
  const body = blocksOf([...anchor, ...renderSubfigures(content, figure, inner)]);
  const caption = renderCaption(nodes.filter(isCaption), inside(scope, 0));
  if (!body.some(isVisible) && !caption) return body;
  const { area } = scope.writer.design;
  const height = heightOf(element, scope);
  const holdsMore = figure.find((child) => /^(table|pre|ol|ul|blockquote)$/.test(child.name) || isFootnote(child));
  // A block that may not break would run off the page if it were higher.
  const breakable = holdsMore !== undefined || height > area.height * 0.92 || undefined;
  const set = call("illustration", flow(body), { caption, breakable });
  if (breakable || !mayFloat) return [exhibit(set, element)];
  return [{ ...block(set), floats: height }];
};

function renderSubfigures(nodes: XmlNode[], figure: XmlElement, scope: Scope): Piece[] {
  const subfigures = nodes.filter((node) => node.kind === "element" && node.name === "figure");
  if (subfigures.length < 2 || figure.attr("data-orient") === "vertical") return scope.writer.render(nodes, scope);
  const columns = subfigures.length === 4 ? 2 : Math.min(subfigures.length, 3);
  const cell = { ...scope, width: (scope.width - GUTTER * (columns - 1)) / columns };
  const others = scope.writer.render(
    nodes.filter((node) => !subfigures.includes(node)),
    scope,
  );
  const cells = subfigures.map((subfigure) => flow(scope.writer.render([subfigure], cell)));
  return [...others, block(call("subfigures", columns, points(GUTTER), array(cells)))];
}

/** An estimate in points, on the high side. */
function heightOf(element: XmlElement, scope: Scope): number {
  const { area } = scope.writer.design;
  const room = { width: scope.width, height: area.height * 0.72 };
  const pictures = element.findAll((child) => child.name === "img");
  const heights = pictures.map(
    (img) =>
      scope.writer.pictures.sizeOf(img, { ...room, width: Math.min(room.width, area.width * shareOf(img)) }).height,
  );
  const textLines = (plainText(element).length * scope.size * 0.45) / scope.width;
  for (const math of element.findAll(isMath)) heights.push(formulaHeight(math) * scope.size);
  heights.push(element.findAll(({ name }) => name === "br").length * scope.size * 1.3);
  return heights.reduce((sum, each) => sum + each, textLines * scope.size * 1.25);
}
