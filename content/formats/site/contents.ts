import type { TreeNode } from "../../../schemas/web.ts";
import { uuidOf } from "../../../support/web-names.ts";
import { isFootnoteCall, isMath, plainText } from "../../book/index.ts";
import { escapeText, h, NS, parseFragment, serialize, type XmlElement } from "../../xml/index.ts";
import { toMathmlCore } from "./math/index.ts";

/** A unit, chapter or page of the site. */
export interface Entry {
  id: string;
  slug: string;
  /** "3.1" */
  number: string;
  /** HTML, without the number. */
  title: string;
  /** Plain text, with the whole number: "Chapter 3 Limits". */
  text: string;
  isIndex: boolean;
  parent: Entry | undefined;
  /** A page has none. */
  children: Entry[] | undefined;
}

export function entriesOf(nodes: TreeNode[], parent?: Entry): Entry[] {
  return nodes.map((node) => {
    const label = h("span", {}, parseFragment(node.title));
    const text = plainText(label);
    const number = label.elements().find((part) => part.hasClass("os-number"));
    number?.find((part) => part.hasClass("os-part-text"))?.remove();
    number?.remove();
    const entry: Entry = {
      id: uuidOf(node),
      slug: node.slug,
      number: number ? plainText(number) : "",
      title: titleHtml(label),
      text,
      isIndex: node.toc_target_type === "index",
      parent,
      children: undefined,
    };
    entry.children = node.contents && entriesOf(node.contents, entry);
    return entry;
  });
}

function titleHtml(label: XmlElement): string {
  for (const part of label.findAll(() => true)) {
    if (isMath(part)) toMathmlCore(part);
    else if (part.hasClass("os-divider") || isFootnoteCall(part)) part.remove();
    else if (part.name === "a" || part.hasClass("os-text")) part.replaceWith(part.takeChildren());
  }
  return serialize(label.children, { context: NS.xhtml }).trim();
}

export function pagesIn(entries: Entry[]): Entry[] {
  return entries.flatMap((entry) => (entry.children ? pagesIn(entry.children) : [entry]));
}

/** The units and chapters round an entry, from the outermost. */
export function groupsOf({ parent }: Entry): Entry[] {
  return parent ? [...groupsOf(parent), parent] : [];
}

/** For a page that has no number to tell it from its namesakes: its chapter, or else the group that it is in. */
export function chapterOf(entry: Entry): Entry | undefined {
  if (entry.number) return undefined;
  return groupsOf(entry).findLast((group) => group.number) ?? entry.parent;
}

/** A page's name where it stands alone, as in a tab or a bookmark: "Key Terms · Chapter 3 Limits". */
export function fullNameOf(entry: Entry): string {
  return [entry.text, chapterOf(entry)?.text].filter(Boolean).join(" · ");
}

export function labelOf({ number, title }: Entry): string {
  return `${number && `<span class="number">${escapeText(number)}</span> `}<span>${title}</span>`;
}

/** The table of contents, with the groups round `current` unfolded. `folder` leads to the pages. */
export function contentsHtml(entries: Entry[], folder: string, current?: Entry): string {
  const open = new Set(current && groupsOf(current));
  const item = (entry: Entry): string => {
    if (entry.children) {
      return `<details${open.has(entry) ? " open" : ""}><summary>${labelOf(entry)}</summary>${list(entry.children)}</details>`;
    }
    return `<a href="${folder}${entry.slug}.html"${entry === current ? ' aria-current="page"' : ""}>${labelOf(entry)}</a>`;
  };
  const list = (items: Entry[]): string => `<ol>${items.map((entry) => `<li>${item(entry)}</li>`).join("")}</ol>`;
  return list(entries);
}
