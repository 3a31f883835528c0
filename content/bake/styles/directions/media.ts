import { h } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { ofType, select, wrap } from "../engine/dom.ts";
import { notAllowedByStyle } from "../problems.ts";

const SIMULATION = 'a.os-interactive-link, a.simulation, a[href*="phet.colorado.edu/"]';

/** Reports what the book holds although its style does not allow it. */
export function checkAllowed({ body, book, style }: Baking): void {
  const kinds = [
    { key: "iframes", what: "an iframe", selector: "iframe" },
    { key: "simulationLinks", what: "a link to a simulation", selector: SIMULATION },
    { key: "missingExercises", what: "an exercise that could not be fetched", selector: ofType("missing-exercise") },
  ] as const;
  for (const { key, what, selector } of kinds) {
    if (style.allow?.[key] !== false) continue;
    for (const element of select(body, selector)) book.report(notAllowedByStyle(element, { what, key }));
  }
}

/** Pairs each iframe with a link to its page on the web, which print shows in its place. */
export function linkIframes(baking: Baking): void {
  for (const iframe of select(baking.body, "iframe")) {
    if (iframe.hasClass("os-is-iframe")) continue;
    const attributes = {
      class: "os-is-link",
      "data-needs-rex-link": "true",
      href: "/404-this-link-should-be-replaced",
      target: "_blank",
      rel: "noopener nofollow",
      "data-media": "print",
    };
    const pair = wrap(iframe, h("div", { class: "os-has-iframe os-has-link", "data-type": "switch" }));
    pair.prepend(h("a", attributes, baking.label("iframe_link_text")));
    iframe.addClass("os-is-iframe").setAttr("data-media", "screen");
  }
}
