import { type BookSource, openBook, type PrintBook } from "../../../book/index.ts";
import { headingLevels, type Sheet, Sheets } from "../../../book/sheets.ts";
import type { Report } from "../../../diagnostics/index.ts";
import { FlowReader } from "../flow/reader.ts";
import { OFFICE_PICTURES, OfficePackage, officeLanguage, xmlns } from "../ooxml/package.ts";
import { MATH_FONT, themeXml } from "../ooxml/theme.ts";
import { BodyWriter, DOCUMENT, FOOTNOTES } from "./body.ts";
import { textRun } from "./runs.ts";
import { fontTableXml, stylesXml, twips } from "./styles.ts";

const NAMESPACES = xmlns("w", "r", "m", "wp", "a", "pic");
/** In points. */
const MARGIN = 72;
const LETTER = { width: 612, height: 792 };
const A4 = { width: 595.3, height: 841.9 };

const SEPARATORS = ["separator", "continuationSeparator"].map(
  (type, index) => `<w:footnote w:type="${type}" w:id="${index - 1}"><w:p><w:r><w:${type}/></w:r></w:p></w:footnote>`,
);

// Without the compatibility mode, Word opens the file as one of 2007.
const SETTINGS = `<w:settings ${xmlns("w", "m")}><w:footnotePr><w:footnote w:id="-1"/><w:footnote w:id="0"/></w:footnotePr>
<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>
<m:mathPr><m:mathFont m:val="${MATH_FONT}"/><m:dispDef/></m:mathPr></w:settings>`;

/** A Word document for each page, one at a time. */
export function* makeDocuments(source: BookSource, report: Report): Generator<[file: string, data: Uint8Array]> {
  const book = openBook(source, { name: "DOCX", pictureTypes: OFFICE_PICTURES }, report);
  const sheets = new Sheets(book);
  for (const sheet of sheets.all) yield [`${sheet.name}.docx`, makeDocument(book, sheets, sheet)];
}

function makeDocument(book: PrintBook, sheets: Sheets, sheet: Sheet): Uint8Array {
  const language = officeLanguage(book.language) ?? "en-US";
  const paper = /-(US|CA|MX)$/.test(language) ? LETTER : A4;
  const textWidth = paper.width - 2 * MARGIN;
  const file = new OfficePackage(DOCUMENT);
  const writer = new BodyWriter(book, sheets, sheet, file, textWidth);
  const body = writer.blocks(new FlowReader(book, sheets, headingLevels(sheet.page)).read(sheet.content));
  const attach = (name: string, xml: string): string =>
    file.from(DOCUMENT).to(name, file.add(`word/${name}.xml`, `wordprocessingml.${name}`, xml));
  attach("styles", stylesXml(language));
  attach("fontTable", fontTableXml());
  attach("numbering", writer.numbering.xml());
  attach("settings", SETTINGS);
  file
    .from(DOCUMENT)
    .to(
      "footnotes",
      file.add(
        FOOTNOTES,
        "wordprocessingml.footnotes",
        `<w:footnotes ${NAMESPACES}>${[...SEPARATORS, ...writer.footnotes].join("")}</w:footnotes>`,
      ),
    );
  file.from(DOCUMENT).to("theme", file.add("word/theme/theme1.xml", "theme", themeXml()));
  const margins = ["top", "right", "bottom", "left"].map((side) => `w:${side}="${twips(MARGIN)}"`).join(" ");
  const section = [
    `<w:headerReference w:type="default" r:id="${attach("header", headerXml(book, sheet))}"/>`,
    `<w:footerReference w:type="default" r:id="${attach("footer", footerXml(book, sheet, file, textWidth))}"/>`,
    `<w:pgSz w:w="${twips(paper.width)}" w:h="${twips(paper.height)}"/>`,
    `<w:pgMar ${margins} w:header="720" w:footer="720" w:gutter="0"/>`,
  ];
  file.add(
    DOCUMENT,
    "wordprocessingml.document.main",
    `<w:document ${NAMESPACES}><w:body>${body}<w:sectPr>${section.join("")}</w:sectPr></w:body></w:document>`,
  );
  return file.finish(book, sheet.page.title);
}

function headerXml(book: PrintBook, { page }: Sheet): string {
  const text = [book.title, page.parent?.title].filter(Boolean).join(" · ");
  return `<w:hdr ${xmlns("w")}><w:p><w:pPr><w:pStyle w:val="Header"/></w:pPr>${textRun(text, {})}</w:p></w:hdr>`;
}

/** A page is handed round on its own, so each says where it comes from and under what licence. */
function footerXml(book: PrintBook, { page }: Sheet, file: OfficePackage, width: number): string {
  const link = (text: string, address: string | undefined): string =>
    address
      ? `<w:hyperlink r:id="${file.from("word/footer.xml").link(address)}">${textRun(text, {})}</w:hyperlink>`
      : textRun(text, {});
  const address = book.addressOf(page);
  const credits = [
    book.license.name && link(book.license.name, book.license.url),
    address && link(book.labels.readOnline, address),
  ];
  const properties = `<w:pStyle w:val="Footer"/><w:tabs><w:tab w:val="right" w:pos="${twips(width)}"/></w:tabs>`;
  const number = `<w:r><w:tab/></w:r><w:fldSimple w:instr="PAGE">${textRun("1", {})}</w:fldSimple>`;
  return `<w:ftr ${xmlns("w", "r")}><w:p><w:pPr>${properties}</w:pPr>${credits.filter(Boolean).join(textRun(" · ", {}))}${number}</w:p></w:ftr>`;
}
