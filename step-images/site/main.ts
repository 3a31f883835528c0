import { statSync } from "node:fs";
import { basename, extname } from "node:path";
import { readIfFile } from "../../content/bake/loading/disk.ts";
import { parseBaked } from "../../content/book/baked.ts";
import { creditsOf } from "../../content/book/credits.ts";
import type { Download } from "../../content/formats/site/index.ts";
import { openSite } from "../../content/formats/site/open.ts";
import { webStyleSheet } from "../../content/formats/web/styles/index.ts";
import { escapeAttribute, h, POSITION_ATTRIBUTE, parseXml, type XmlElement } from "../../content/xml/index.ts";
import type { WebBook } from "../../schemas/hand-offs/web-book.ts";
import type { WebPage } from "../../schemas/hand-offs/web-page.ts";
import { pageFile, pagesOf, uuidOf } from "../../support/web-names.ts";
import { readListing } from "../runtime/listings.ts";
import { readPrepared } from "../runtime/pictures.ts";
import { readPublishing } from "../runtime/publishing.ts";
import type { Step, StepContext } from "../runtime/step.ts";
import { DOWNLOADS } from "./downloads.ts";

const step: Step = async (context) => {
  const { input, output, report, memory } = context;
  const { slug } = context.book;
  const [archive, sources] = [input("jsonify"), input("fetch-metadata")];
  const book = archive.json<WebBook>(archive.list("contents").find((file) => !file.includes(":")) as string);
  const ids = pagesOf(book.tree).map(uuidOf);
  const pages = new Map(ids.map((id) => [id, archive.json<WebPage>(`contents/${pageFile(book, id)}.json`)]));
  const prepared = readPrepared(input("pictures"), slug);
  const file = `${slug}.linked.xhtml`;
  const linked = input("link").read(file);
  const { site, converted } = await openSite({
    book,
    ids,
    page: (id) => pages.get(id) as WebPage,
    resources: readListing(sources, slug, "resources.json"),
    prepared,
    readResource: (name) => sources.read(`resources/${name}`),
    cover: readListing<Record<string, string>>(sources, slug, "covers.json")[slug],
    credits: creditsOf(headOf(linked)),
    publishing: readPublishing(input("link"), slug),
    styleSheet: webStyleSheet(),
    report,
    placeOf: (id) => ownPlace(linked, id),
    places: () =>
      parseBaked(linked, file)
        .findAll((element) => element.attr("id") !== undefined)
        .map((element) => [element.attr("id") ?? "", element]),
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

/** The place that an element states itself, without a parse of the book. */
function ownPlace(xhtml: Buffer, id: string): XmlElement | undefined {
  const at = xhtml.indexOf(` id="${escapeAttribute(id)}"`);
  const tag = at < 0 ? "" : xhtml.toString("utf8", xhtml.lastIndexOf("<", at), xhtml.indexOf(">", at));
  const position = new RegExp(`^<[^<>]* ${POSITION_ATTRIBUTE}="([^"&]*)"[^<>]*$`).exec(tag)?.[1];
  return position ? h("span", { [POSITION_ATTRIBUTE]: position }) : undefined;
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
