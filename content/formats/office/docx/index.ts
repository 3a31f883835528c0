import type { FormatTraits } from "../../../book/index.ts";
import { type BookSource, openBook, type PrintBook } from "../../../book/index.ts";
import { headingLevels, type Sheet, Sheets } from "../../../book/sheets.ts";
import type { Report } from "../../../diagnostics/index.ts";
import { FlowReader } from "../flow/reader.ts";
import { OFFICE_PICTURES, OfficePackage, officeLanguage, xmlns } from "../ooxml/package.ts";
import type { TemplateFile } from "../ooxml/template.ts";
import { MATH_FONT } from "../ooxml/theme.ts";
import { BodyWriter, DOCUMENT } from "./body.ts";
import { DocumentDesign } from "./design.ts";
import { addMargins } from "./margins.ts";
import { fontTableXml } from "./styles.ts";

export const DOCX: FormatTraits = { name: "DOCX", pictureTypes: OFFICE_PICTURES, shows: ["math-background"] };

const NAMESPACES = xmlns("w", "r", "m", "wp", "a", "pic");

const SEPARATORS = ["separator", "continuationSeparator"].map(
  (type, index) => `<w:footnote w:type="${type}" w:id="${index - 1}"><w:p><w:r><w:${type}/></w:r></w:p></w:footnote>`,
);

// Without the compatibility mode, Word opens the file as one of 2007.
const SETTINGS = `<w:settings ${xmlns("w", "m")}><w:footnotePr><w:footnote w:id="-1"/><w:footnote w:id="0"/></w:footnotePr>
<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>
<m:mathPr><m:mathFont m:val="${MATH_FONT}"/><m:dispDef/></m:mathPr></w:settings>`;

/** A Word document for each page, one at a time. */
export function* makeDocuments(
  source: BookSource,
  report: Report,
  template?: TemplateFile,
): Generator<[file: string, data: Uint8Array]> {
  const book = openBook(source, DOCX, report);
  const design = new DocumentDesign(officeLanguage(book.language) ?? "en-US", template, book.brand);
  const sheets = new Sheets(book);
  for (const sheet of sheets.all) yield [`${sheet.name}.docx`, makeDocument(book, sheets, sheet, design)];
}

function makeDocument(book: PrintBook, sheets: Sheets, sheet: Sheet, design: DocumentDesign): Uint8Array {
  const file = new OfficePackage(DOCUMENT);
  const links = file.from(DOCUMENT);
  const writer = new BodyWriter(book, sheets, sheet, file, design);
  const sections = writer.sections(new FlowReader(book, sheets, headingLevels(sheet.page)).read(sheet.content));
  const attach = (name: string, xml: string): string =>
    links.to(name, file.add(`word/${name}.xml`, `wordprocessingml.${name}`, xml));
  links.to("styles", design.add(file, "styles", design.styles));
  links.to("numbering", design.add(file, "numbering", writer.numbering.xml()));
  links.to("theme", design.addTheme(file));
  attach("fontTable", fontTableXml());
  attach("settings", SETTINGS);
  attach("footnotes", `<w:footnotes ${NAMESPACES}>${[...SEPARATORS, ...writer.footnotes].join("")}</w:footnotes>`);
  const margins = addMargins(book, sheet.page, file, design);
  const body = sections.map(({ xml, onItsSide }, at) => {
    const first = at === 0 && design.hasTitlePage ? "<w:titlePg/>" : "";
    const end = `<w:sectPr>${margins}${(onItsSide ? design.landscape : design).page}${first}${book.direction === "rtl" ? "<w:bidi/>" : ""}</w:sectPr>`;
    return xml + (at < sections.length - 1 ? `<w:p><w:pPr><w:pStyle w:val="TableEnd"/>${end}</w:pPr></w:p>` : end);
  });
  file.add(
    DOCUMENT,
    "wordprocessingml.document.main",
    `<w:document ${NAMESPACES}><w:body>${body.join("")}</w:body></w:document>`,
  );
  file.describe(book, sheet.page.title, "docx");
  return file.bytes();
}
