import type { Report } from "../../../diagnostics/index.ts";
import { NS, type Position, positionOf, type XmlElement } from "../../../xml/index.ts";
import { isRemote, linkTargetOf, type Page } from "../../repository/index.ts";
import { isMediaObject, lacksSource, urlNamesFile, withScheme } from "../../repository/references.ts";
import { faultOfUrl } from "../../repository/urls.ts";
import { checkMath } from "./math.ts";
import {
  emptyLink,
  malformedUrl,
  missingAlt,
  missingFile,
  missingId,
  spaceInUrl,
  urlWithoutScheme,
} from "./problems.ts";

export interface WebAddress {
  url: string;
  at: Position;
  /** Why it is malformed. */
  fault: string | undefined;
}

const NEEDS_ID = new Set(
  "commentary definition div equation example exercise figure footnote list meaning note para problem proof quote rule section solution statement subfigure table".split(
    " ",
  ),
);

export function lacksId(element: XmlElement): boolean {
  if (element.ns !== NS.cnxml || !NEEDS_ID.has(element.name) || element.attr("id")?.trim()) return false;
  if (element.name === "quote" && element.attr("display") === "inline") return false;
  return !element.closest(({ name }) => name === "metadata");
}

/** Nothing links to most terms and citations, but POET gives them ids too. */
export function lacksInlineId(element: XmlElement): boolean {
  const { ns, name, parent } = element;
  const isInline = name === "cite" || (name === "term" && parent?.name !== "definition");
  return (
    ns === NS.cnxml && isInline && !element.attr("id")?.trim() && !element.closest((outer) => outer.name === "metadata")
  );
}

/** Checks what each element shows by itself, and returns the addresses that lead out of the book. */
export function checkElements(page: Page, report: Report): WebAddress[] {
  const addresses: WebAddress[] = [];
  const checkUrl = (element: XmlElement, written: string): void => {
    const url = withScheme(written);
    const fault = faultOfUrl(url);
    if (fault) report(malformedUrl(element, { url: written, ...fault }));
    else if (url !== written) report(urlWithoutScheme(element, { written, url }));
    addresses.push({ url, at: positionOf(element) as Position, fault: fault?.reason });
  };
  for (const { element, target } of page.links) if (target.kind === "url") checkUrl(element, target.url);
  page.root.walk((element) => {
    if (element.ns === NS.mathml) {
      checkMath(element, report);
      return false;
    }
    if (element.ns !== NS.cnxml) return true;
    if (lacksId(element)) report(missingId(element, { name: element.name }));
    else if (element.name === "link") checkLink(element, report);
    else if (element.name === "media" && !element.attr("alt")?.trim()) report(missingAlt(element));
    else if (isMediaObject(element)) {
      const src = element.attr("src")?.trim() ?? "";
      if (isRemote(src)) checkUrl(element, src);
      else if (lacksSource(element)) {
        report(missingFile(element, { what: `<${element.name}>`, written: "", suggestion: undefined }));
      }
    }
    return true;
  });
  return addresses;
}

function checkLink(link: XmlElement, report: Report): void {
  const target = linkTargetOf(link);
  if (target && /^\s|\s$/.test(link.attr("url") ?? "")) report(spaceInUrl(link));
  if (!target && !link.attr("resource")?.trim() && !urlNamesFile(link)) report(emptyLink(link, { lacks: "target" }));
  else if (target?.kind === "url" && link.elements().length === 0 && !link.text().trim()) {
    report(emptyLink(link, { lacks: "text" }));
  }
}
