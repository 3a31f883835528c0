import type { XmlElement } from "../../../xml/index.ts";
import { oneLine } from "../../../xml/text.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, matcher, quote, select } from "../engine/dom.ts";

const wantsText = (link: XmlElement): boolean =>
  link.name === "a" && link.attr("href")?.startsWith("#") === true && oneLine(link.children) === "[link]";

/** Gives each link that has no text of its own the one that the style has for its target. */
export function labelLinks(baking: Baking): void {
  const rules = Object.entries(baking.style.links ?? {})
    .map(([selector, text]) => ({ test: matcher(selector), text }))
    .reverse();
  const byId = new Map<string | undefined, XmlElement>();
  const links = select(baking.body, (element) => {
    const id = element.attr("id");
    if (id !== undefined) byId.set(id, element);
    const renamed = element.name === "a" && baking.renamed.get(element.attr("href") ?? "");
    if (renamed) element.setAttr("href", renamed);
    return wantsText(element);
  });

  for (const link of links) {
    const target = byId.get(link.attr("href")?.slice(1));
    if (!target) continue;
    const known = baking.targets.get(target);
    const ownTitle = childOfType(target, "title");
    const values = {
      number: known?.number || undefined,
      place: known?.place,
      label: known?.label,
      title: known?.title ?? (ownTitle && quote(ownTitle.children)),
      chapterNumber: baking.pageOf(target)?.division.number,
      chapterTitle: baking.pageOf(target)?.division.title,
    };
    for (const { test, text } of rules) {
      const content = test(target) && baking.fill(text, values, { case: link.attr("cmlnle:case") });
      if (!content || !oneLine(content)) continue;
      link.replaceChildren(content);
      break;
    }
  }
}
