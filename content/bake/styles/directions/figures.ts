import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { named, quote, select, takeTitle, wrap } from "../engine/dom.ts";
import { isCounted } from "../engine/structure.ts";

const FIGURES = {};

const isFigure = named("figure");

/** Numbers and frames the figures. A subfigure goes by the number of its figure. */
export function numberFigures(baking: Baking): void {
  for (const division of baking.divisions) {
    for (const figure of select(division.element, isFigure)) {
      if (figure.parent?.closest(isFigure)) continue;
      captionFigure(baking, figure, isCounted(division, baking.style.figures?.number) && !baking.isUnnumbered(figure));
    }
  }
}

function captionFigure(baking: Baking, figure: XmlElement, numbered: boolean): void {
  const style = baking.style.figures ?? {};
  const caption = figure.child("figcaption");
  const title = takeTitle(figure);
  if (!numbered && !caption && !title && !style.wrapUnnumbered && !figure.hasClass("splash")) return;

  const number = numbered ? baking.count(style.number ?? FIGURES, figure).number : undefined;
  caption?.remove();
  const target = { number, title: title && quote(title.children) };
  for (const each of [figure, ...select(figure, isFigure)]) baking.targets.set(each, target);

  const inAppendix = baking.pageOf(figure)?.division.kind === "appendix";
  const parts = numbered ? (inAppendix && style.appendixCaption) || style.caption : style.unnumberedCaption;
  const content = baking.render(parts, { number, title, caption });
  if (content.length > 0) figure.append(h("figcaption", { class: "os-caption-container" }, content));
  wrap(figure, h("div", { class: figure.hasClass("splash") ? "os-figure has-splash" : "os-figure" }));
}
