import type { BakedMetadata } from "../../../schemas/hand-offs/baked-metadata.ts";
import type { H5pExercises } from "../../../schemas/hand-offs/h5p.ts";
import type { Publishing } from "../../../schemas/hand-offs/publishing.ts";
import { bookOf } from "../../../support/web-names.ts";
import { assembleBook, assembledMetadata } from "../../assemble/index.ts";
import { publishingOfBook } from "../../bake/loading/book-publishing.ts";
import { resourceNameOf } from "../../bake/loading/disk.ts";
import { recipesOfStyle } from "../../bake/loading/style.ts";
import { Book, Oven } from "../../bake/recipes/index.ts";
import type { LinkedBook } from "../../book/link.ts";
import { bakedMetadata, linkTargets } from "../../book/metadata.ts";
import { outlineOf } from "../../book/outline.ts";
import { identitiesOf } from "../../book/places.ts";
import type { Diagnostic, Report } from "../../diagnostics/index.ts";
import type { Survey } from "../../source/checks/survey.ts";
import type { Book as SourceBook } from "../../source/repository/index.ts";
import { Resources } from "../../source/resources/index.ts";
import { NS, type XmlElement } from "../../xml/index.ts";
import { styleReader } from "../authoring/styles.ts";
import type { KeptPage } from "./pages.ts";

export interface BakedBook {
  html: XmlElement;
  metadata: BakedMetadata;
  forLinks: LinkedBook;
  /** Whether it links to another book. */
  linksOut: boolean;
  resources: KeptPage["resources"];
  cover: string | undefined;
  publishing: Publishing;
  /** Reads a file of the repository. */
  read(file: string): Uint8Array | undefined;
  diagnostics: Diagnostic[];
}

export interface BuildOptions {
  /** Whether a style that is a program may run. The default is that it may. */
  allowRecipes?: boolean;
  /** The setting of that name. */
  pageUrl?: string;
}

/** The steps from fetch-metadata to bake-meta for one book, on one tree in memory. */
export async function bakeInMemory(
  survey: Survey,
  book: SourceBook,
  pageOf: (id: string, language: string) => KeptPage,
  { allowRecipes = true, pageUrl }: BuildOptions,
): Promise<BakedBook> {
  const { repository } = survey;
  const diagnostics: Diagnostic[] = [];
  const report: Report = (diagnostic) => void diagnostics.push(diagnostic);
  const resources = new Resources(repository);
  const read = styleReader(repository);
  // The checks have warned of a style that does not exist and of a language without words, with their lines.
  const quiet = (): void => undefined;
  const recipes = await recipesOfStyle(book.style, { read, allowRecipes, report: quiet });
  const { language } = repository.collection(book);
  const publishing = await publishingOfBook({ ...book, language, pageUrl }, read, quiet);
  const html = await assembleBook(repository, book, {
    report,
    h5p: await h5pExercises(survey, book, resources, report),
    convert(id, language, tell) {
      const { converted, ...page } = pageOf(id, language);
      for (const diagnostic of page.diagnostics) tell(diagnostic);
      for (const [name, path] of page.resources.paths) resources.paths.set(name, path);
      for (const [name, sidecar] of page.resources.sidecars) resources.sidecars.set(name, sidecar);
      return { ...converted, element: converted.element.clone() };
    },
  });
  const assembled = assembledMetadata(html);
  const written = identitiesOf(html);

  const document = new Book(html, {
    platform: "web",
    pictureSize: (src) => resources.sidecars.get(resourceNameOf(src) ?? ""),
    report,
  });
  await new Oven().bake(document, recipes);

  const outline = outlineOf(document.root.raw);
  const metadata = bakedMetadata(outline, assembled, report);
  const forLinks = { book: bookOf(metadata), targets: linkTargets(outline, written) };
  const cover = repository.coverOf(book);
  return {
    html: document.root.raw,
    metadata,
    forLinks,
    linksOut: linksOut(document.root.raw),
    resources,
    publishing,
    read,
    cover: cover && resources.add(cover),
    diagnostics,
  };
}

function linksOut(html: XmlElement): boolean {
  let found = false;
  html.walk((element) => {
    found ||= element.name === "a" && (element.attr("href") ?? "").startsWith("/contents/");
    return !found && element.ns !== NS.mathml;
  });
  return found;
}

async function h5pExercises(
  survey: Survey,
  book: SourceBook,
  resources: Resources,
  report: Report,
): Promise<H5pExercises> {
  const { repository } = survey;
  const { pages, language } = repository.collection(book);
  const links = pages.flatMap(({ id }) => survey.pages.get(id)?.links ?? []);
  const names = new Set(links.flatMap(({ target }) => (target.kind === "h5p" ? target.name : [])));
  if (names.size === 0) return {};
  const { readH5p } = await import("../../assemble/exercises/h5p/index.ts");
  const entries = [...names].flatMap((name) => {
    const exercise = readH5p(name, { repository, resources, language, privateAnswers: false, report });
    return exercise ? [[name, exercise] as const] : [];
  });
  return Object.fromEntries(entries);
}
