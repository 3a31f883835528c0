import { dirname, resolve } from "node:path";
import type { Report } from "../../diagnostics/index.ts";
import { unescaped } from "../../source/repository/files.ts";
import { withScheme } from "../../source/repository/index.ts";
import { faultOfUrl } from "../../source/repository/urls.ts";
import type { XmlElement } from "../../xml/index.ts";
import { keyOf, LABEL } from "./figures.ts";
import { anchorsOf, cnxml, isEmpty, textNodes, wordsOf } from "./manuscript.ts";
import type { NewPage } from "./outline.ts";
import { notImported } from "./problems.ts";

export interface PlacedPage extends NewPage {
  id: string;
}

interface Target {
  page: PlacedPage;
  element: XmlElement;
}

/** Makes CNXML's links of those in the manuscripts, and of each typed "Figure 3". `idOf` gives an element an id. */
export function resolveLinks(
  pages: PlacedPage[],
  idOf: (element: XmlElement, page: PlacedPage) => string,
  report: Report,
): void {
  const anchors = new Map<string, Target>();
  const labels = new Map<string, Target[]>();
  for (const page of pages.toReversed()) {
    const file = resolve(page.from.file);
    anchors.set(`${file}#`, { page, element: page.content });
    for (const element of [page.content, ...page.content.findAll(() => true)]) {
      for (const name of anchorsOf(element)) anchors.set(`${file}#${name.toLowerCase()}`, { page, element });
      const label = element.attr("label");
      if (label) labels.set(label, [...(labels.get(label) ?? []), { page, element }]);
    }
  }
  const point = (link: XmlElement, { page, element }: Target, from: PlacedPage): XmlElement => {
    const isWhole = element === page.content;
    return link
      .setAttr("document", isWhole || page !== from ? page.id : undefined)
      .setAttr("target-id", isWhole ? undefined : idOf(element, page));
  };

  for (const page of pages) {
    const links = [page.title, page.content].flatMap((part) =>
      part.findAll((element) => element.attr("to") !== undefined),
    );
    for (const link of links) {
      const to = link.attr("to")?.trim() ?? "";
      const [path = "", name = ""] = to.split("#").map(unescaped);
      const file = path
        ? resolve(dirname(page.from.file), path.replace(/^file:\/*(?=\/)/, ""))
        : resolve(page.from.file);
      const target = anchors.get(`${file}#${name.toLowerCase()}`) ?? (path ? anchors.get(`${file}#`) : undefined);
      const url = withScheme(to).replaceAll(" ", "%20");
      link.setAttr("to", undefined);
      if (link.parent?.closest((above) => above.name === "link") || isEmpty(link))
        link.replaceWith(link.takeChildren());
      else if (target) withoutTypedLabel(point(link, target, page), target.element);
      else if (!to.startsWith("#") && !faultOfUrl(url)) link.setAttr("url", url);
      else {
        report(
          notImported(link, {
            what: `The link "${wordsOf(link)}" leads to "${to.slice(0, 200)}", which is not among what was imported, so it is plain text.`,
          }),
        );
        link.replaceWith(link.takeChildren());
      }
    }
    for (const text of textNodes(page.content).filter(
      ({ parent }) => !parent?.closest(({ name }) => name === "link" || name === "title"),
    )) {
      const parts: (string | XmlElement)[] = [];
      let copied = 0;
      for (const found of text.value.matchAll(LABEL)) {
        const all = labels.get(keyOf(found)) ?? [];
        // Each file, or each chapter in one, may count from 1.
        const near = [all.filter((one) => one.page === page), all.filter((one) => one.page.from === page.from), all];
        const [target, rival] = near.find(({ length }) => length > 0) ?? [];
        if (target && !rival) {
          parts.push(text.value.slice(copied, found.index), point(cnxml("link"), target, page));
          copied = found.index + found[0].length;
        } else if (labels.size > 0) {
          const what = `"${found[0]}" stays as it was typed, since ${rival ? "several captions have" : "no caption has"} that number.`;
          report(notImported(text, { what, hint: "Nisaba numbers anew, so make it a link, or check the number." }));
        }
      }
      if (parts.length > 0) text.replaceWith(parts, text.value.slice(copied));
    }
  }
}

/** A link without words gets its target's new number. Word's cross-reference may be only the number, after a typed "Figure". */
function withoutTypedLabel(link: XmlElement, target: XmlElement): void {
  const siblings = link.parent?.children ?? [];
  const before = siblings[siblings.indexOf(link) - 1];
  const lead = /^[\d.]+$/.test(link.text()) && before?.kind === "text" ? (/\S+\s$/.exec(before.value)?.[0] ?? "") : "";
  const written = lead + wordsOf(link);
  const [found] = written.matchAll(LABEL);
  if (found?.[0] !== written || !target.attr("label")) return;
  if (lead && before?.kind === "text") before.value = before.value.slice(0, -lead.length);
  link.takeChildren();
}
