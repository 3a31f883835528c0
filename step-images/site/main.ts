import { statSync } from "node:fs";
import { basename, extname } from "node:path";
import { readIfFile } from "../../content/bake/loading/disk.ts";
import { parseBaked } from "../../content/book/baked.ts";
import { convertPictures, preparedFacts, type Resources } from "../../content/book/convert-pictures.ts";
import { creditsOf } from "../../content/book/credits.ts";
import { originOf } from "../../content/book/places.ts";
import type { Place } from "../../content/diagnostics/index.ts";
import { type Download, SITE, Site } from "../../content/formats/site/index.ts";
import { webStyleSheet } from "../../content/formats/web/styles/index.ts";
import { parseXml, type XmlElement } from "../../content/xml/index.ts";
import type { WebBook } from "../../schemas/hand-offs/web-book.ts";
import type { WebPage } from "../../schemas/hand-offs/web-page.ts";
import { pageFile, pagesOf, uuidOf } from "../../schemas/web-names.ts";
import { readPrepared } from "../runtime/pictures.ts";
import { readPublishing } from "../runtime/publishing.ts";
import type { Step, StepContext } from "../runtime/step.ts";
import { DOWNLOADS } from "./downloads.ts";

const step: Step = async (context) => {
  const { input, output, report, memory } = context;
  const { slug } = context.book;
  const archive = input("jsonify");
  const book = archive.json<WebBook>(archive.list("contents").find((file) => !file.includes(":")) as string);
  const ids = pagesOf(book.tree).map(uuidOf);
  const pages = new Map(ids.map((id) => [id, archive.json<WebPage>(`contents/${pageFile(book, id)}.json`)]));
  const originals: Resources["resources"] = input("fetch-metadata").json("resources.json");
  const prepared = readPrepared(input("pictures"), slug);
  const readOriginal = (name: string): Buffer => archive.read(`resources/${name}`);
  const { resources, readResource, converted } = await convertPictures(
    // What was prepared is only handed on.
    { resources: preparedFacts(originals, prepared, "screen"), readResource: readOriginal },
    SITE.pictureTypes,
    (name) => [...pages.values()].some(({ content }) => content.includes(` src="../resources/${name}"`)),
  );
  const isConverted = (name: string): boolean => resources[name]?.mime_type !== originals[name]?.mime_type;
  const site = new Site({
    book,
    page: (id) => pages.get(id) as WebPage,
    resources,
    cover: input("fetch-metadata").json<Record<string, string>>("covers.json")[slug],
    credits: creditsOf(headOf(input("link").read(`${slug}.linked.xhtml`))),
    publishing: readPublishing(input("link"), slug),
    styleSheet: webStyleSheet(),
    warnings: { report, readResource, converted: { has: isConverted }, locate: locator(context) },
    downloads: passOnDownloads(context),
    earlier: memory.isKept
      ? { reuse: memory.reuse, read: (path) => readIfFile(memory.earlier.path(`${slug}/${path}`)) }
      : undefined,
  });
  for (const [path, data] of site.files()) output.write(`${slug}/${path}`, data);

  // An embedded page loads files that the book never names, so its whole folder goes along.
  const embedded = [...site.resources.keys()].some((name) => name.startsWith(`${book.version}/`));
  const files = new Map(embedded ? archive.list(`resources/${book.version}`).map((file) => [file, file]) : []);
  for (const [name, renamed] of site.resources) {
    const [picture, ready] = [converted.get(name), prepared[name]?.screen?.file];
    if (picture) output.write(`${slug}/resources/${renamed}`, picture);
    else if (ready) output.passOn(`${slug}/resources/${renamed}`, input("picture-files"), ready);
    else files.set(`resources/${name}`, `resources/${renamed}`);
  }
  for (const [from, to] of files) if (archive.has(from)) output.passOn(`${slug}/${to}`, archive, from);
};

/** Parses no more of a book than its head. */
function headOf(xhtml: Buffer): XmlElement | undefined {
  const end = xhtml.indexOf("</head>");
  return end < 0 ? undefined : parseXml(`${xhtml.toString("utf8", 0, end)}</head></html>`).child("head");
}

/** Finds in the linked book what a page of the archive holds. That book is read only if there is something to warn of. */
function locator({ book, input }: StepContext): (page: string, id: string | undefined) => Place {
  let named: XmlElement[] | undefined;
  return (page, id) => {
    const file = `${book.slug}.linked.xhtml`;
    named ??= parseBaked(input("link").read(file), file).findAll((element) => element.attr("id") !== undefined);
    // A generated page gathers what other pages have written.
    const written = named.filter((element) => id !== undefined && originOf(element.attr("id") ?? "")?.id === id);
    const own = written.find((element) => originOf(element.attr("id") ?? "")?.page === page);
    return own ?? written[0] ?? named.find((element) => element.attr("id") === `page_${page}`);
  };
}

function passOnDownloads({ book, input, output }: StepContext): Download[] {
  return DOWNLOADS.flatMap(({ name, outputs, delivers }) => {
    if (!delivers?.download) return [];
    const { format, title = format, download: each } = delivers;
    const folder = input(name);
    const files = folder.list().filter((file) => outputs.some((one) => extname(one.files) === extname(file)));
    return files.map((file) => {
      const path = `downloads/${basename(file)}`;
      output.passOn(`${book.slug}/${path}`, folder, file);
      return { format, title, each, path, bytes: statSync(folder.path(file)).size };
    });
  });
}

export default step;
