import type { XmlElement } from "../../../content/xml/index.ts";
import { isReworded, type Reach, type Rule } from "../rule.ts";

/** In a whole-book file, every link to `#ID` has its target. */
export const check: Rule = (file, { output }) => {
  const ids = new Set<string>();
  const links: [id: string, element: XmlElement][] = [];
  output.elements(file).walk((element) => {
    if (element.attributeList.length === 0) return;
    const [id, href] = [element.attr("id"), element.name === "a" ? element.attr("href") : undefined];
    if (id !== undefined) ids.add(id);
    if (href?.startsWith("#") && href !== "#") links.push([href.slice(1), element]);
  });
  return links
    .filter(([id]) => !ids.has(id))
    .map(([id, element]) => ({ message: `The link to "#${id}" leads nowhere.`, element }));
};

export const reach: Reach = { ignores: isReworded };
