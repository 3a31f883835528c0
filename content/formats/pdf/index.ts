import type { PrintDesign } from "../../../schemas/print-design.ts";
import type { FormatTraits } from "../../book/index.ts";
import { type BookSource, openBook, WEB_PICTURES } from "../../book/index.ts";
import { BookError, type Diagnostic, type Report } from "../../diagnostics/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import { completeDesign } from "./design.ts";
import { usualFooter, writeBook, writeDesign } from "./document.ts";
import { render } from "./elements/index.ts";
import { droppedPictures, faultyFormulas, faultyPictures } from "./faults.ts";
import { type FontFile, loadFonts } from "./fonts.ts";
import { Glyphs } from "./glyphs.ts";
import { Pictures } from "./pictures.ts";
import { pdfFailed, pdfMissingAlt, pdfMissingGlyph, pdfNotAccessible, pdfUnreadablePicture } from "./problems.ts";
import type { Writer } from "./scope.ts";
import { Targets } from "./targets.ts";
import { Typesetter, TypstError } from "./typesetter.ts";

export type { FontFile };

export interface PdfOptions {
  design?: PrintDesign;
  /** Beside the packaged ones. */
  fonts?: readonly FontFile[];
}

export interface Pdf {
  bytes: Buffer;
  pages: number;
  /** Whether it claims PDF/UA-1. */
  accessible: boolean;
  /** What Typst remarked on, for the log. */
  remarks: string[];
}

export const PDF: FormatTraits = { name: "PDF", pictureTypes: WEB_PICTURES, shows: ["math-background"], onPaper: true };

const FORFEITS_CLAIM = new Set([pdfMissingAlt.code, pdfMissingGlyph.code]);

export async function makePdf(source: BookSource, options: PdfOptions, report: Report): Promise<Pdf> {
  const book = openBook(source, PDF, report);
  const design = completeDesign(options.design ?? {}, book.language, book.brand);
  const fonts = loadFonts(design, options.fonts ?? [], report);
  const typesetter = await Typesetter.start(fonts.paths);
  typesetter.add("/design.typ", writeDesign(design, fonts, book.direction));
  const unreadable = new Map<string, string>();
  const unsettable = new Map<XmlElement, string>();
  // When Typst fails at a picture or a formula, the book is written again with something in its place.
  for (;;) {
    const found: Diagnostic[] = [];
    const note: Report = (diagnostic) => void found.push(diagnostic);
    const pictures = new Pictures(book, source.resources, fonts, unreadable);
    const [glyphs, targets] = [new Glyphs(fonts, note), new Targets(book)];
    const writer: Writer = {
      book,
      design,
      glyphs,
      targets,
      pictures,
      report: note,
      formulas: [],
      unsettable,
      headingLevel: 0,
      render,
    };
    const text = writeBook(writer, design.footer ?? usualFooter(book, source.root));
    for (const { files } of pictures.used.values()) {
      for (const [path, read] of Object.entries(files)) typesetter.add(path, read());
    }
    try {
      const pdf = typeset(typesetter, text, pictures, found);
      const dropped = droppedPictures(typesetter, pictures, pdf.bytes);
      for (const picture of dropped) unreadable.set(picture.name, "its pixels are damaged");
      if (dropped.length > 0) continue;
      for (const picture of [book.cover, book.logo]) {
        const reason = picture && unreadable.get(picture.name);
        if (picture && reason) report(pdfUnreadablePicture(undefined, { picture: pictures.nameOf(picture), reason }));
      }
      found.forEach(report);
      return pdf;
    } catch (error) {
      if (!(error instanceof TypstError)) throw error;
      const formulas = faultyFormulas(typesetter, writer.formulas);
      const damaged = formulas.length > 0 ? [] : faultyPictures(typesetter, pictures, false);
      if (damaged.length + formulas.length === 0)
        throw new BookError(pdfFailed(undefined, { reason: error.reasons[0] ?? "" }));
      for (const { math, reason } of formulas) unsettable.set(math, reason);
      for (const { picture, reason } of damaged) unreadable.set(picture.name, reason);
    } finally {
      typesetter.forget();
    }
  }
}

function typeset(typesetter: Typesetter, text: string, pictures: Pictures, found: Diagnostic[]): Pdf {
  const { document, warnings } = typesetter.layOut(text);
  const facts = { pages: document.numOfPages, remarks: [...new Set(warnings)] };
  try {
    const accessible = !found.some(({ code }) => FORFEITS_CLAIM.has(code));
    return { ...facts, accessible, bytes: typesetter.export(document, accessible) };
  } catch (error) {
    if (!(error instanceof TypstError)) throw error;
    const bytes = typesetter.export(document, false);
    const faults = faultyPictures(typesetter, pictures, true);
    for (const { places, reason } of faults) found.push(pdfNotAccessible(places[0], { reason }));
    if (faults.length === 0) found.push(pdfNotAccessible(undefined, { reason: error.reasons[0] ?? "" }));
    return { ...facts, accessible: false, bytes };
  }
}
