import type { Part, PrintBook } from "../../../book/index.ts";
import { type OfficePackage, type Relationships, xmlns } from "../ooxml/package.ts";
import { DOCUMENT } from "./body.ts";
import type { DocumentDesign } from "./design.ts";
import { pictureRun } from "./pictures.ts";
import { textRun } from "./runs.ts";
import { twips } from "./styles.ts";

/** A template is often made from one of our documents. This bookmark shows which line of it speaks of that page. */
const OWN_LINE = "_NisabaLine";
const PARAGRAPH = /<w:p[ >](?:(?!<w:p[ >]).)*?<\/w:p>/gs;

/** Adds the headers and footers of a page's document, and returns the references for its `w:sectPr`. */
export function addMargins(book: PrintBook, page: Part, file: OfficePackage, design: DocumentDesign): string {
  const reference = (kind: string, pages: string, part: string): string =>
    `<w:${kind}Reference w:type="${pages}" r:id="${file.from(DOCUMENT).to(kind, part)}"/>`;
  const references = (["header", "footer"] as const).map((kind, index) => {
    const root = kind === "header" ? "w:hdr" : "w:ftr";
    const theirs = design.addMargin(file, kind, "default");
    const { part = `word/${kind}.xml`, xml = `<${root} ${xmlns("w")}></${root}>` } = theirs ?? {};
    const replaces = xml.includes(OWN_LINE);
    const content =
      kind === "header"
        ? logoRun(book, file, part) + textRun([book.title, page.parent?.title].filter(Boolean).join(" · "), {})
        : credit(book, page, file.from(part)) + (replaces || !theirs ? PAGE_NUMBER : "");
    const style = `<w:pStyle w:val="${kind === "header" ? "Header" : "Footer"}"/>`;
    const tabs = `<w:tabs><w:tab w:val="right" w:pos="${twips(design.textWidth)}"/></w:tabs>`;
    const mark = `<w:bookmarkStart w:id="${MARK_ID + index}" w:name="${OWN_LINE}${index}"/><w:bookmarkEnd w:id="${MARK_ID + index}"/>`;
    const line = `<w:p ${book.logo ? xmlns("r", "wp", "a", "pic") : xmlns("r")}><w:pPr>${style}${tabs}${book.direction === "rtl" ? "<w:bidi/>" : ""}</w:pPr>${mark}${content}</w:p>`;
    const written = replaces
      ? xml.replace(PARAGRAPH, (old) => (old.includes(OWN_LINE) ? line : old))
      : xml.replace(/<\/w:\w+>$/, (end) => (theirs && kind === "header" ? "" : line) + end);
    const first = design.addMargin(file, kind, "first");
    const usual = reference(kind, "default", file.add(part, `wordprocessingml.${kind}`, written));
    return usual + (first ? reference(kind, "first", first.part) : "");
  });
  return references.join("");
}

/** Above those of the bookmarks in the text. */
const MARK_ID = 1_000_000;
const PAGE_NUMBER = `<w:r><w:tab/></w:r><w:fldSimple w:instr="PAGE">${textRun("1", {})}</w:fldSimple>`;

function logoRun({ logo, publication, title }: PrintBook, file: OfficePackage, part: string): string {
  if (!logo) return "";
  const width = Math.min(108, (20 * logo.width) / logo.height);
  const placed = {
    id: MARK_ID,
    alt: publication.publisher || title,
    width,
    height: (width * logo.height) / logo.width,
  };
  return pictureRun(logo, { ...placed, blip: file.blip(logo, file.from(part)) }) + textRun("  ", {});
}

/** A page is handed round on its own, so each says where it comes from and under what licence. */
function credit(book: PrintBook, page: Part, relationships: Relationships): string {
  const link = (text: string, address: string | undefined): string =>
    address
      ? `<w:hyperlink r:id="${relationships.link(address)}">${textRun(text, {})}</w:hyperlink>`
      : textRun(text, {});
  const address = book.addressOf(page);
  const parts = [
    book.brand.footer && link(book.brand.footer, undefined),
    book.license.name && link(book.license.name, book.license.url),
    address && link(book.labels.readOnline, address),
  ];
  return parts.filter(Boolean).join(textRun(" · ", {}));
}
