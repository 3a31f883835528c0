import { withoutSymbolFont } from "../../content/assemble/cnxml/characters.ts";
import { publishingOfBook } from "../../content/bake/loading/book-publishing.ts";
import { readIfFile } from "../../content/bake/loading/disk.ts";
import { parseBaked } from "../../content/book/baked.ts";
import { type LinkedBook, linkBook, needsLinking } from "../../content/book/link.ts";
import { linkedBookNotOnline } from "../../content/book/problems.ts";
import type { Report } from "../../content/diagnostics/index.ts";
import { NS } from "../../content/xml/index.ts";
import { serializeFile } from "../../content/xml/serialize.ts";
import type { Publishing } from "../../schemas/hand-offs/publishing.ts";
import { bookOf } from "../../support/web-names.ts";
import type { InputFolder } from "../runtime/folders.ts";
import { retouchOr } from "../runtime/retouch.ts";
import type { Step, StepContext } from "../runtime/step.ts";

const step: Step = async (context) => {
  const { input, output, report } = context;
  const { slug } = context.book;
  const baked = input("bake");
  const files = [`${slug}.baked.xhtml`, `${slug}.baked-print.xhtml`].filter((file) => baked.has(file));
  const linked = (file: string): string => file.replace(/\.baked(?=(-print)?\.xhtml$)/, ".linked");
  const prepare = async (): Promise<{ books: LinkedBook[]; publishing: Publishing }> => {
    const books = readBooks(input("bake-meta"));
    const publishing = await publishingOf(context, books.find(({ book }) => book.slug === slug)?.book.language ?? "");
    output.json(`${slug}.publishing.json`, publishing);
    return { books, publishing };
  };
  // Every format is made from the linked book, so this is where old Symbol-font characters become real ones.
  if (!files.some((file) => needsLinking(baked.read(file)))) {
    await prepare();
    // There is nothing to reuse, but the hand-off is quicker beside an earlier output.
    context.memory.note("unlinked", "");
    for (const file of files) {
      const original = baked.read(file);
      const bytes = withoutSymbolFont(original);
      if (bytes === original) output.passOn(linked(file), baked, file);
      else output.write(linked(file), bytes);
    }
    return;
  }
  // The print variant has the same links, so its other warnings would only be repeats.
  const onlyForPrint: Report = (found) => void (found.code === linkedBookNotOnline.code && report(found));
  const variants = files.map((file) => ({ folder: baked, file, prepare: withoutSymbolFont }));
  await retouchOr(context, variants, async (watching) => {
    const { books, publishing } = await prepare();
    for (const { file, bytes, watch } of watching.books) {
      const html = parseBaked(bytes, file, watch);
      linkBook(
        html,
        file === files[0] ? { books, report } : { books, report: onlyForPrint, pageUrl: publishing.pageUrl },
      );
      const prefixes = { m: NS.mathml, epub: NS.epub };
      output.write(linked(file), serializeFile(html, { prefixes }, watching.marks(linked(file))).subarray(0, -1));
    }
  });
};

function publishingOf({ book, input, params, report }: StepContext, language: string): Promise<Publishing> {
  const read = (path: string) => readIfFile(input("publisher").path(`repository/${path}`));
  return publishingOfBook(
    { ...book, language, pageUrl: params.pageUrl, place: { file: "META-INF/books.xml" } },
    read,
    report,
  );
}

function readBooks(folder: InputFolder): LinkedBook[] {
  return folder
    .list()
    .filter((file) => file.endsWith(".baked-metadata.json"))
    .map((file) => ({
      book: bookOf(folder.json(file)),
      targets: folder.json(file.replace(/baked-metadata\.json$/, "link-targets.json")),
    }));
}

export default step;
