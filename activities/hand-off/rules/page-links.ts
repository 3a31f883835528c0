import type { XmlElement } from "../../../content/xml/index.ts";
import { percentDecode, readPageHref } from "../../../support/web-names.ts";
import type { Files } from "../files.ts";
import { isReworded, type Reach, type Rule } from "../rule.ts";

/** Every link of a disassembled page that stays within the book leads to a file, and to an id in it. */
export const check: Rule = function* (file, { output }) {
  for (const element of indexOf(output, file).links) {
    const href = element.attr("href") as string;
    const target = href.startsWith("#") ? { file, fragment: href.slice(1) } : readPageHref(href);
    if (!target || element.attr("data-book-uuid")) continue;
    if (!output.has(target.file)) yield { message: `A link leads to ${target.file}, which does not exist.`, element };
    else if (target.fragment) {
      const { ids } = indexOf(output, target.file);
      if (ids.has(target.fragment) || ids.has(percentDecode(target.fragment))) continue;
      yield { message: `A link leads to the id "${target.fragment}", which ${target.file} does not have.`, element };
    }
  }
};

export const reach: Reach = { others: "files", ignores: isReworded };

function indexOf(output: Files, file: string): { ids: Set<string>; links: XmlElement[] } {
  return output.once(`page-links:${file}`, () => {
    const ids = new Set<string>();
    const links: XmlElement[] = [];
    output.elements(file).walk((element) => {
      const id = element.attr("id");
      if (id !== undefined) ids.add(id);
      if (element.name === "a" && element.attr("href")) links.push(element);
    });
    return { ids, links };
  });
}
