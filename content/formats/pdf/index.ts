import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { PrintDesign } from "../../../schemas/print-design.ts";
import type { FormatTraits } from "../../book/index.ts";
import { type BookSource, openBook, WEB_PICTURES } from "../../book/index.ts";
import type { Diagnostic, Report } from "../../diagnostics/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import { Binder, type Signature } from "./binding/index.ts";
import type { Code } from "./code.ts";
import { completeDesign, completePress } from "./design.ts";
import { usualFooter, wasteBefore, wordsOf, writeDesign, writeFront, writeRuns, writeSignature } from "./document.ts";
import { render } from "./elements/index.ts";
import { type FontFile, loadFonts } from "./fonts.ts";
import { Glyphs } from "./glyphs.ts";
import { Pictures } from "./pictures.ts";
import { Press } from "./press.ts";
import { pageBoxes, reportLowResolution, spineOf, writeCover } from "./print-edition.ts";
import { pdfMissingAlt, pdfUnreadablePicture } from "./problems.ts";
import type { Writer } from "./scope.ts";
import { Targets } from "./targets.ts";
import { Typesetter } from "./typesetter.ts";

export type { FontFile };

export interface PdfOptions {
  design?: PrintDesign;
  /** Beside the packaged ones. */
  fonts?: readonly FontFile[];
  /** How many characters of Typst source end a signature: the chapters that are typeset at one time. */
  signatureLength?: number;
  /** Makes the edition for a printer: with bleed and marks, without links, and with its cover as a file of its own. */
  forPress?: boolean;
}

export interface Pdf {
  bytes: Buffer;
  pages: number;
  /** Whether it claims PDF/UA-1. */
  accessible: boolean;
  /** What Typst remarked on, for the log. */
  remarks: string[];
  /** Of the edition for a printer. The spine's width is in points. */
  cover?: { bytes: Buffer; spine: number };
}

export const PDF: FormatTraits = { name: "PDF", pictureTypes: WEB_PICTURES, shows: ["math-background"], onPaper: true };

export const PRINT: FormatTraits = { ...PDF, name: "print edition" };

const SIGNATURE_LENGTH = 250_000;

export async function makePdf(source: BookSource, options: PdfOptions, report: Report): Promise<Pdf> {
  const book = openBook(source, options.forPress ? PRINT : PDF, report);
  const design = completeDesign(options.design ?? {}, book.language, book.brand);
  if (options.forPress) design.press = completePress(options.design ?? {});
  const fonts = loadFonts(design, options.fonts ?? [], report);
  const typesetter = new Typesetter(fonts.paths, writeDesign(design, fonts, book.direction));
  const [unreadable, unsettable] = [new Map<string, string>(), new Map<XmlElement, string>()];
  try {
    // When Typst fails at a picture or a formula, the book is written again with something in its place.
    for (;;) {
      const found: Diagnostic[] = [];
      const note: Report = (diagnostic) => void found.push(diagnostic);
      const pictures = new Pictures(book, source.resources, fonts, unreadable);
      const [glyphs, targets] = [new Glyphs(fonts, note), new Targets(book)];
      const writer: Writer = {
        ...{ book, design, glyphs, targets, pictures, unsettable, render },
        ...{ report: note, formulas: [], titles: [], headingLevel: 0 },
      };
      const press = new Press(typesetter, writer, found, { unreadable, unsettable });
      const footLine = design.footer ?? usualFooter(book, source.root) ?? "";
      const pdf = await printBook(writer, press, footLine, options.signatureLength ?? SIGNATURE_LENGTH);
      if (!pdf) continue;
      for (const picture of [book.cover, book.logo]) {
        const reason = picture && unreadable.get(picture.name);
        if (picture && reason) report(pdfUnreadablePicture(undefined, { picture: pictures.nameOf(picture), reason }));
      }
      // Paper has no use for alt text.
      found.filter(({ code }) => !design.press || code !== pdfMissingAlt.code).forEach(report);
      if (design.press) reportLowResolution(writer, report);
      return pdf;
    }
  } finally {
    await typesetter.close();
  }
}

/** While Typst sets one signature, the one before it is bound and the one after it written. */
async function printBook(writer: Writer, press: Press, footLine: string, length: number): Promise<Pdf | undefined> {
  const binder = new Binder(pageBoxes(writer.design));
  const foot = wordsOf(footLine, writer);
  let printing: Promise<Signature | undefined> | undefined;
  const print = async (write: () => Code, waste: () => number): Promise<void> => {
    const done = await printing;
    printing = press.print(write(), waste(), press.takeMaterial());
    if (done) binder.add(done);
    if (done && done.bytes.length > 1_000_000) collectGarbage();
  };
  for (const run of writeRuns(writer, length))
    await print(
      () => writeSignature(writer, run, foot, press.nextPage),
      () => wasteBefore(press.nextPage),
    );
  await print(
    () => writeFront(writer),
    () => 0,
  );
  const front = await printing;
  if (!front || press.failed) return undefined;
  const { design, titles } = writer;
  const pdf = {
    ...binder.finish(front, titles, !!design.press),
    accessible: press.accessible,
    remarks: [...press.remarks],
  };
  if (!design.press) return pdf;
  const spine = spineOf(design, pdf.pages);
  const sheet = await press.print(writeCover(writer, spine), 0, press.takeMaterial());
  if (!sheet || press.failed) return undefined;
  const { bytes } = new Binder(pageBoxes(design, 2 * design.page.width + spine)).finish(sheet, []);
  return { ...pdf, cover: { bytes, spine } };
}

/** Node would let the garbage of several signatures pile up beside Typst's layout. */
function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}
