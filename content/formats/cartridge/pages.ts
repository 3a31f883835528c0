import type { Picture, PrintBook } from "../../book/index.ts";
import { originOf } from "../../book/places.ts";
import { headingLevels, type Sheet, type Sheets } from "../../book/sheets.ts";
import { h, serialize, type XmlElement } from "../../xml/index.ts";
import { HtmlWriter } from "./html.ts";

export function pagePath({ name }: Sheet): string {
  return `pages/${name}.html`;
}

/** Where `#id` is on the published site, if there is one. */
export function onSite(book: PrintBook, sheets: Sheets, href: string): string | undefined {
  const target = sheets.target(href);
  const [address, id] = [target && book.addressOf(target.sheet.page), originOf(href.slice(1))?.id];
  return address && id ? `${address}#${encodeURIComponent(id)}` : address;
}

export function writePage(book: PrintBook, sheets: Sheets, sheet: Sheet): { html: string; pictures: Set<Picture> } {
  const levels = headingLevels(sheet.page);
  const writer = new HtmlWriter({
    book,
    base: "../",
    idOf: (element) => sheets.nameOf(element),
    levelOf: (heading) => levels.get(heading) ?? 1,
    addressOf(href) {
      const target = sheets.target(href);
      if (!href.startsWith("#") || !target) return href.startsWith("#") ? undefined : href;
      if (target.sheet === sheet) return `#${target.name}`;
      // Moodle gives each page a new address, and leaves the links between them dead.
      return onSite(book, sheets, href) ?? `${encodeURIComponent(target.sheet.name)}.html#${target.name}`;
    },
  });
  const { title, language, direction, license, imprint, authors } = book;
  const credit = [[title, authors].filter(Boolean).join(", "), imprint.copyright[0]].filter(Boolean).join(" · ");
  const footer = h(
    "p",
    { style: "font-size:80%" },
    credit,
    " · ",
    h("a", { href: license.url || undefined }, license.name),
  );
  const dir = direction === "rtl" && direction;
  // Platforms keep only what is in the body.
  const content: XmlElement = writer
    .write(sheet.content)
    .append(h("hr"), footer)
    .setAttr("lang", language)
    .setAttr("dir", dir || undefined);
  const head = h(
    "head",
    {},
    h("meta", { "http-equiv": "Content-Type", content: "text/html; charset=utf-8" }),
    h("title", {}, sheet.page.title),
  );
  const body = h("body", { style: "max-width:50em;margin:1em;font-family:sans-serif;line-height:1.5" }, content);
  return {
    html: `<!DOCTYPE html>\n${serialize(h("html", { lang: language, dir }, head, body))}`,
    pictures: writer.pictures,
  };
}
