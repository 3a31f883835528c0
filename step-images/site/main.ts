import { statSync } from "node:fs";
import { basename } from "node:path";
import { type Download, Site } from "../../content/formats/site/index.ts";
import { webStyleSheet } from "../../content/formats/web/styles/index.ts";
import type { WebBook } from "../../schemas/hand-offs/web-book.ts";
import type { WebPage } from "../../schemas/hand-offs/web-page.ts";
import { pageFile, pagesOf, uuidOf } from "../../schemas/web-names.ts";
import type { Step, StepContext } from "../runtime/step.ts";

const step: Step = (context) => {
  const { input, output } = context;
  const { slug } = context.book;
  const archive = input("jsonify");
  const book = archive.json<WebBook>(archive.list("contents").find((file) => !file.includes(":")) as string);
  const ids = pagesOf(book.tree).map(uuidOf);
  const pages = new Map(ids.map((id) => [id, archive.json<WebPage>(`contents/${pageFile(book, id)}.json`)]));
  const site = new Site({
    book,
    page: (id) => pages.get(id) as WebPage,
    resources: input("fetch-metadata").json("resources.json"),
    cover: input("fetch-metadata").json<Record<string, string>>("covers.json")[slug],
    styleSheet: webStyleSheet(),
    downloads: passOnDownloads(context),
  });
  for (const [path, data] of site.files()) output.write(`${slug}/${path}`, data);

  // An embedded page loads files that the book never names, so its whole folder goes along.
  const embedded = [...site.resources.keys()].some((name) => name.startsWith(`${book.version}/`));
  const files = new Map(embedded ? archive.list(`resources/${book.version}`).map((file) => [file, file]) : []);
  for (const [name, renamed] of site.resources) files.set(`resources/${name}`, `resources/${renamed}`);
  for (const [from, to] of files) if (archive.has(from)) output.passOn(`${slug}/${to}`, archive, from);
};

function passOnDownloads({ book, input, output }: StepContext): Download[] {
  return (["pdf", "epub", "docx", "pptx"] as const).flatMap((format) => {
    const folder = input(format);
    const files = folder.list().filter((file) => file.endsWith(`.${format}`));
    return files.map((file) => {
      const path = `downloads/${basename(file)}`;
      output.passOn(`${book.slug}/${path}`, folder, file);
      return { format, path, bytes: statSync(folder.path(file)).size };
    });
  });
}

export default step;
