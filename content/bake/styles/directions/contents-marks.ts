import type { Baking } from "../engine/baking.ts";
import { select } from "../engine/dom.ts";

/** OpenStax's metadata files quote the entries of the contents, with enki's empty attributes and line breaks. */
export function markContentsLikeEnki({ body, style }: Baking): void {
  if (!style.contentsLikeEnki) return;
  for (const link of body.elements("nav").flatMap((nav) => select(nav, "li > a"))) {
    const words = link.elements().find((part) => part.hasClass("os-text"));
    if (!words || link.attr("href")?.startsWith("#composite-")) continue;
    if (link.parent?.child("ol")) {
      for (const part of link.elements().slice(1)) part.before("\n");
      words.setAttr("data-type", "").setAttr("itemprop", "");
    } else words.attributeList = ["data-type", "", "itemprop", "", ...words.attributeList];
  }
}
