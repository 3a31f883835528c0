import fc from "fast-check";
import { expect, test } from "vitest";
import { parseXml, serialize, type XmlElement } from "../../content/xml/index.ts";
import { assemble } from "../content/assemble/assemble.ts";
import { tempFolder } from "../support/folders.ts";
import { FORMATS, read } from "../support/formats.ts";
import { findProgram, need } from "../support/needs.ts";
import { Steps } from "../support/steps.ts";
import { books } from "./books.ts";

/** For a longer search: `PROPERTY_SEED=7 PROPERTY_RUNS=500 npx vitest run test/properties`. */
const settings = (runs: number) => ({
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? runs),
  // Shrinking a failure can take long, and a smaller example is not worth the whole time limit.
  interruptAfterTimeLimit: 200_000,
  markInterruptAsFailure: true,
});

const valuesOf = (root: XmlElement, name: string) =>
  root.findAll(() => true).flatMap((element) => element.attr(name) ?? []);
const wordsIn = (root: XmlElement): string[] => root.text().match(/w\d+w/g) ?? [];
const labelsIn = (root: XmlElement) => valuesOf(root, "data-label").flatMap((label) => label.match(/w\d+w/g) ?? []);
const repeated = (values: string[]) => values.filter((value, index) => values.indexOf(value) !== index);

test("an assembled book has each word once, unique ids, and links that resolve", async () => {
  const property = fc.asyncProperty(books("default"), async ({ files, words }) => {
    const { html, diagnostics } = await assemble(files);
    const ids = valuesOf(html, "id");
    expect(diagnostics).toEqual([]);
    expect([...wordsIn(html), ...labelsIn(html)].sort()).toEqual(words.toSorted());
    expect(repeated(ids)).toEqual([]);
    expect(valuesOf(html, "href").filter((href) => href.startsWith("#") && !ids.includes(href.slice(1)))).toEqual([]);
  });
  await fc.assert(property, settings(60));
});

test.for(["default", "dummy"])("the pages of a book in the style %s lose no word, id or link", async (style) => {
  const property = fc.asyncProperty(books(style), async ({ files, words }) => {
    const archive = await new Steps(tempFolder(files), { params: { print: false } }).run("jsonify");
    const names = archive.list("contents").filter((file) => /:.*\.xhtml$/.test(file));
    const pages = new Map(names.map((file) => [file.replace("contents", "."), parseXml(archive.read(file), file)]));
    const shown = new Set([...pages.values()].flatMap((page) => [...wordsIn(page), ...labelsIn(page)]));
    expect(words.filter((word) => !shown.has(word))).toEqual([]);
    for (const page of pages.values()) {
      expect(repeated(valuesOf(page, "id"))).toEqual([]);
      const dangling = [...valuesOf(page, "href"), ...valuesOf(page, "src")].filter((address) => {
        if (address.startsWith("../")) return !archive.has(address.slice(3));
        const [file = "", id] = address.split("#");
        const target = file ? pages.get(file) : page;
        return !address.startsWith("http") && !(target && (!id || valuesOf(target, "id").includes(id)));
      });
      expect(dangling).toEqual([]);
      if (style !== "dummy") expect(page.text()).not.toContain("[link]");
    }
  });
  await fc.assert(property, settings(8));
});

test("every word, number and picture reaches every format", async (context) => {
  need(context, "poppler-utils", findProgram("pdftotext"));
  const property = fc.asyncProperty(books("default"), async ({ files, words, numbers, pictures }) => {
    const steps = new Steps(tempFolder(files));
    // Slides have only the figures and tables of the chapters.
    const body = (await steps.run("link")).xml("demo.linked-print.xhtml");
    const chapters = body.findAll((element) => element.attr("data-type") === "chapter");
    const exhibits = serialize(
      chapters.flatMap((chapter) => chapter.findAll(({ name }) => name === "figure" || name === "table")),
    );
    for (const format of FORMATS) {
      const reading = await read(steps, format);
      const isDue = (item: string) => format !== "pptx" || new RegExp(`\\b${item}\\b`).test(exhibits);
      const lost = [
        ...[...words, ...numbers].filter((item) => isDue(item) && !reading.text.includes(item)),
        ...pictures.filter((alt) => isDue(alt) && !reading.pictures.includes(alt)),
      ];
      expect({ format, lost }).toEqual({ format, lost: [] });
    }
    expect(steps.diagnostics.filter(({ code }) => code === "not-shown" || code.startsWith("pdf-"))).toEqual([]);
  });
  await fc.assert(property, settings(8));
});
