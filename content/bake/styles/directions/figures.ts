import { h, type XmlElement } from "../../../xml/index.ts";
import { oneLine } from "../../../xml/text.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, named, quote, select, wrap } from "../engine/dom.ts";
import { letterLike } from "../engine/parts.ts";
import { isCounted } from "../engine/structure.ts";

const FIGURES = {};

const isFigure = named("figure");

const isSubfigure = (figure: XmlElement): boolean => figure.parent?.closest(isFigure) !== undefined;

/** Numbers and frames the figures. A subfigure goes by the number of its figure. */
export function numberFigures(baking: Baking): void {
  const { number, order } = baking.style.figures ?? {};
  for (const [figure, division] of baking.toCount(isFigure, order)) {
    if (!isSubfigure(figure))
      captionFigure(baking, figure, isCounted(division, number) && !baking.isUnnumbered(figure));
  }
}

/** Frames the figures that were never to have a number, and left their chapter before it was counted. */
export function frameOtherFigures(baking: Baking): void {
  if (baking.style.figures?.order !== "final") return;
  for (const figure of select(baking.body, isFigure)) {
    const isFramed = figure.parent?.hasClass("os-figure") || isSubfigure(figure);
    if (!isFramed && baking.isUnnumbered(figure)) captionFigure(baking, figure, false);
  }
}

function captionFigure(baking: Baking, figure: XmlElement, numbered: boolean): void {
  const style = baking.style.figures ?? {};
  const caption = figure.child("figcaption");
  const title = childOfType(figure, "title");
  const number = numbered ? baking.count(style.number ?? FIGURES, figure).number : undefined;
  const target = { number, title: title && quote(title.children) };
  for (const each of [figure, ...select(figure, isFigure)]) baking.targets.set(each, target);
  if (style.subfigureLetter) letterSubfigures(baking, figure, style.subfigureLetter);
  if (!numbered && !caption && !title && !style.wrapUnnumbered && !figure.hasClass("splash")) return;

  caption?.remove();
  const inAppendix = baking.pageOf(figure)?.division.kind === "appendix";
  const parts = numbered ? (inAppendix && style.appendixCaption) || style.caption : style.unnumberedCaption;
  const content = baking.render(parts, { number, title, caption });
  if (content.length > 0) {
    title?.remove();
    figure.append(h("figcaption", { class: "os-caption-container" }, content));
  }
  wrap(figure, h("div", { class: figure.hasClass("splash") ? "os-figure has-splash" : "os-figure" }));
}

/** An author's empty label asks for no letter, and a caption may have its letter already. */
function letterSubfigures(baking: Baking, figure: XmlElement, pattern: string): void {
  const whole = baking.targets.get(figure);
  const subfigures = select(figure, isFigure).filter((each) => each.attr("data-label")?.trim() !== "");
  for (const [index, subfigure] of subfigures.entries()) {
    const mark = letterLike(pattern, index + 1);
    baking.targets.set(subfigure, { ...whole, number: `${whole?.number ?? ""}${mark}` });
    const caption = subfigure.child("figcaption");
    if (`${oneLine(caption?.children ?? [])} `.startsWith(`${mark} `)) continue;
    const shown = h("span", { class: "os-subfigure-letter" }, mark);
    if (caption) caption.prepend(shown, " ");
    else subfigure.append(h("figcaption", {}, shown));
  }
}
