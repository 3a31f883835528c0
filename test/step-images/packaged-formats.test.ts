import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test, vi } from "vitest";
import { makeEpub } from "../../content/formats/epub/index.ts";
import { makeDocuments } from "../../content/formats/office/docx/index.ts";
import { makeDecks } from "../../content/formats/office/pptx/index.ts";
import { assetPath } from "../../support/assets.ts";
import { AWKWARD_PAGES, bakedBook } from "../support/baked.ts";
import { repositoryFiles } from "../support/books.ts";
import { epubcheck } from "../support/epubcheck.ts";
import { lostFrom, NOTHING_LOST, substanceOf } from "../support/fidelity.ts";
import { tempFolder } from "../support/folders.ts";
import { findProgram, need } from "../support/needs.ts";
import { joined, substanceOfEpub, substanceOfOffice, Unpacked } from "../support/packages.ts";
import { Steps, TEST_COMMIT } from "../support/steps.ts";

const run = promisify(execFile);
const steps = new Steps(assetPath("examples/how-far"));
const linked = async () => (await steps.run("link")).xml("how-far.linked-print.xhtml");

async function unpacked(format) {
  const output = await steps.run(format);
  return output.list().map((file) => new Unpacked(output.read(file)));
}

test("the EPUB has the example book's words, pictures and formulas", async () => {
  const whole = substanceOf(await linked());
  expect([whole.pictures.length > 5, whole.formulas.length > 20]).toEqual([true, true]);
  expect(lostFrom(whole, substanceOfEpub((await unpacked("epub"))[0]))).toEqual(NOTHING_LOST);
});

test("the documents have them too, in files named by the pages' slugs", async () => {
  const files = await unpacked("docx");
  expect(lostFrom(substanceOf(await linked()), joined(files.map((file) => substanceOfOffice(file))))).toEqual(
    NOTHING_LOST,
  );
  expect((await steps.run("docx")).list()).toContain("how-far/1-introduction.docx");
});

test("the decks have those of the chapters' objectives, figures and tables", async () => {
  const chapters = (await linked()).findAll((element) => element.attr("data-type") === "chapter");
  const isShown = (e) => e.hasClass("os-figure") || e.hasClass("os-table") || e.attr("data-type") === "abstract";
  const shown = joined(chapters.flatMap((chapter) => chapter.findAll(isShown)).map((element) => substanceOf(element)));
  const decks = await unpacked("pptx");
  expect([decks.length, shown.pictures.length > 5]).toEqual([chapters.length, true]);
  expect(lostFrom(shown, joined(decks.map((deck) => substanceOfOffice(deck))))).toEqual(NOTHING_LOST);
});

test.each(["epub", "docx", "pptx"])(
  "the %s has the commit's version, and no stand-in or source position",
  async (format) => {
    const [file] = await unpacked(format);
    const markup = file
      .names(/\.(xml|xhtml|opf|rels)$/)
      .map((name) => file.text(name))
      .join();
    expect(markup).toContain(TEST_COMMIT.version);
    expect(markup).not.toMatch(/nisabaVERSION|1001-01-01|data-sm/);
  },
);

test("a book with an accent in its slug and no pages yet passes the hand-offs", async () => {
  const empty = new Steps(
    tempFolder(repositoryFiles([{ slug: "żagle", entries: [{ title: "Void", entries: [] }] }], {})),
  );
  const files = [(await empty.run("epub")).list(), (await empty.run("docx")).list(), (await empty.run("pptx")).list()];
  expect(files).toEqual([["żagle.epub"], [], ["żagle/1-void.pptx"]]);
});

test("the bytes do not depend on the clock", (context) => {
  context.onTestFinished(() => void vi.useRealTimers());
  const bytesAt = (now) => {
    vi.setSystemTime(now);
    const [epub, documents, decks] = [makeEpub, makeDocuments, makeDecks].map((make) =>
      make(bakedBook(AWKWARD_PAGES), () => {}),
    );
    return Buffer.concat([epub, ...[...documents, ...decks].map(([, bytes]) => bytes)]);
  };
  expect(bytesAt("2030-01-01").equals(bytesAt("2031-07-07T07:07:07"))).toBe(true);
});

test.for(["the example book", "awkward markup"])(
  "EPUBCheck finds no error or warning in %s",
  async (which, context) => {
    const bytes =
      which === "the example book" ? (await unpacked("epub"))[0].bytes : makeEpub(bakedBook(AWKWARD_PAGES), () => {});
    expect(await epubcheck(context, bytes)).toEqual([]);
  },
);

test("LibreOffice opens a document and a deck, and shows their text", async (context) => {
  const soffice = need(context, "LibreOffice", findProgram("soffice"));
  const pdftotext = need(context, "pdftotext", findProgram("pdftotext"));
  const half = "<m:math><m:mfrac><m:mi>a</m:mi><m:mn>2</m:mn></m:mfrac></m:math>";
  const source = () =>
    bakedBook({ tables: `${Object.values(AWKWARD_PAGES).join("")}<table><tr><td>Half is ${half}</td></tr></table>` });
  const files = Object.fromEntries([...makeDocuments(source(), () => {}), ...makeDecks(source(), () => {})]);
  const cwd = tempFolder(files);
  await run(
    soffice,
    [`-env:UserInstallation=file://${cwd}/profile`, "--headless", "--convert-to", "pdf", ...Object.keys(files)],
    { cwd },
  );
  const textOf = async (file) => (await run(pdftotext, ["-layout", file, "-"], { cwd })).stdout;
  expect(await textOf("tables.pdf")).toMatch(/Salt & Water.*C\.\s+first.*Soundings.*In fathoms/s);
  expect(await textOf("1-salt-water.pdf")).toMatch(/Salt & Water.*Chapter outline.*narrow.*Half is a\/2/s);
});
