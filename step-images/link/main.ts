import { withoutSymbolFont } from "../../content/assemble/cnxml/characters.ts";
import { readIfFile } from "../../content/bake/loading/disk.ts";
import { publishingOfStyle } from "../../content/bake/loading/publishing.ts";
import { parseBaked } from "../../content/book/baked.ts";
import { type LinkedBook, linkBook, needsLinking } from "../../content/book/link.ts";
import type { Report } from "../../content/diagnostics/index.ts";
import { publicationOf, readPublications } from "../../content/source/publication/index.ts";
import { NS } from "../../content/xml/index.ts";
import { serializeFile } from "../../content/xml/serialize.ts";
import type { Publishing } from "../../schemas/hand-offs/publishing.ts";
import { PUBLICATION_FILE } from "../../schemas/publication.ts";
import { bookOf } from "../../schemas/web-names.ts";
import type { InputFolder } from "../runtime/folders.ts";
import type { Step, StepContext } from "../runtime/step.ts";

const step: Step = async (context) => {
  const { input, output, report } = context;
  const { slug } = context.book;
  const baked = input("bake");
  const books = readBooks(input("bake-meta"));
  const language = books.find(({ book }) => book.slug === slug)?.book.language ?? "";
  const publishing = await publishingOf(context, language);
  output.json(`${slug}.publishing.json`, publishing);
  const link = (variant: string, tell: Report, pageUrl?: string): void => {
    const [from, to] = [`${slug}.baked${variant}.xhtml`, `${slug}.linked${variant}.xhtml`];
    const original = baked.read(from);
    // Every format is made from the linked book, so this is where old Symbol-font characters become real ones.
    const bytes = withoutSymbolFont(original);
    if (needsLinking(bytes)) {
      const html = parseBaked(bytes, from);
      linkBook(html, { books, report: tell, pageUrl });
      output.write(to, serializeFile(html, { prefixes: { m: NS.mathml, epub: NS.epub } }).subarray(0, -1));
    } else if (bytes === original) output.passOn(to, baked, from);
    else output.write(to, bytes);
  };
  link("", report);
  // The print variant has the same links, so its warnings would only repeat the others.
  if (baked.has(`${slug}.baked-print.xhtml`)) link("-print", () => {}, publishing.pageUrl);
};

async function publishingOf({ book, input, params, report }: StepContext, language: string): Promise<Publishing> {
  const read = (path: string) => readIfFile(input("publisher").path(`repository/${path}`));
  const styled = await publishingOfStyle(
    { style: book.style, language, place: { file: "META-INF/books.xml" } },
    read,
    report,
  );
  const stated = read(PUBLICATION_FILE);
  // The file's faults were reported when the repository was checked.
  const publication = stated
    ? publicationOf(
        readPublications(stated, () => {}),
        book.slug,
      )
    : {};
  return { ...styled, pageUrl: params.pageUrl || styled.pageUrl, publication };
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
