import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { COMPOSED_FILE, type Composed } from "../../../schemas/composed.ts";
import { OID_NAMESPACE, uuid5 } from "../../../support/uuid.ts";
import { ownFile, styleFiles } from "../../bake/loading/own-style.ts";
import { houseConfigNames } from "../../bake/styles/config/house.ts";
import { type Diagnostic, isError, type Report } from "../../diagnostics/index.ts";
import { wordsFor } from "../../languages/index.ts";
import { CONTAINER_FILE, folderSource, overlaySource, Repository } from "../../source/repository/index.ts";
import { decodeText } from "../../source/repository/yaml.ts";
import { codeFrame, NS } from "../../xml/index.ts";
import { styleReader } from "../authoring/styles.ts";
import { attributionLine, attributionOf, attributionPage, namedLicence } from "./attribution.ts";
import { Composition } from "./composition.ts";
import { type Edition, OWN, type Pins, readEdition, readLock } from "./file.ts";
import { ATTRIBUTION_PAGE, composeFrame, composePublication } from "./frame.ts";
import { addressOf, combine, type LicensedWork, licenceOf } from "./licences.ts";
import { Links } from "./links.ts";
import { importManuscripts } from "./manuscripts.ts";
import { composePage } from "./pages.ts";
import { styleNotTaken } from "./problems.ts";
import { chosenPages, Selection } from "./selection.ts";
import { orElse } from "./source-book.ts";
import { type Fetcher, type Home, type KnownBooks, openSources, type Source } from "./sources.ts";

export interface ComposeOptions {
  fetch: Fetcher;
  /** Takes the place of the lock. */
  pins?: Pins | undefined;
  known?: KnownBooks;
}

export interface ComposedEdition {
  /** Missing if there are errors. It holds the warnings too, for the checks to repeat. */
  composition: Composition | undefined;
  diagnostics: Diagnostic[];
  /** The commits that were taken. */
  pins: Pins;
}

/** These folders beside an edition's file are used as in any repository. */
const OWN_FOLDERS = ["styles", "fonts", "templates", "cover"];

/** Turns an edition into an ordinary repository of one book. A build, `validate` and the preview all start from this. */
export async function composeEdition(
  file: string,
  { fetch, known = new Map(), ...options }: ComposeOptions,
): Promise<ComposedEdition> {
  const found: Diagnostic[] = [];
  const report: Report = (diagnostic) => void found.push(diagnostic);
  const edition = readEdition(file, report);
  const locked = options.pins ?? readLock(file, report);
  const { sources, pins = {} } =
    edition && locked ? await openSources(edition, { fetch, pins: locked, known, report }) : {};
  const composition = edition && sources && (await compose(edition, sources, report));
  const diagnostics = found.map((one) => withFrame(one, dirname(file), sources));
  if (!composition || diagnostics.some(isError)) return { composition: undefined, diagnostics, pins };
  composition.write(COMPOSED_FILE, JSON.stringify({ origins: composition.origins, diagnostics } satisfies Composed));
  return { composition, diagnostics, pins };
}

async function compose(edition: Edition, sources: Map<string, Source>, report: Report): Promise<Composition> {
  const { data, slug } = edition;
  const composition = new Composition();
  const own = ownHome(edition);
  const selection = new Selection(edition, sources, own, await importManuscripts(edition, own, report), report);
  const pages = chosenPages(selection.entries);
  const [first] = selection.taken.keys();
  const language = data.language ?? (first?.main.collection.language || "en");
  const uuid = data.uuid?.toLowerCase() ?? uuid5(OID_NAMESPACE, `edition:${slug}`);
  const context = { composition, links: new Links(pages, sources, report), uuid, language };

  const works = new Map<string, LicensedWork & { source: Source }>();
  const note = (source: Source, title: string, url: string): void => {
    const licence = licenceOf(url);
    const key = `${source.name} ${licence ? addressOf(licence) : url}`;
    if (!works.has(key)) works.set(key, { source, title, url, at: edition.at(["sources", source.name]) });
  };
  for (const source of selection.taken.keys())
    note(source, source.main.collection.title, source.main.collection.license.url);
  for (const chosen of pages) {
    const source = sources.get(chosen.home.name);
    const page = await composePage(chosen, source?.main.collection.language || language, context);
    // On Connexions, each page had a licence of its own.
    const url = page?.metadata.fields("license")[0]?.attr("url")?.trim();
    if (source && page && url) note(source, page.title, url);
  }
  const chosen = licenceOf(data.license ?? "");
  const binding = [...works.values()].filter(({ source, url }) => !source.stated.permission || isAdaptable(url));
  const combined = combine(binding, chosen && { licence: chosen, at: edition.at(["license"]) }, report);
  const licence = namedLicence(addressOf(combined), combined.conditions.length > 0 ? "" : "CC0 1.0");

  const credited = [...selection.taken].map(([source, taken]) => {
    const pageLicences = [...works.values()].flatMap((work) => (work.source === source ? work.url : [])).slice(1);
    return attributionOf(source, { taken, pageLicences }, edition, report);
  });
  const [words, hasAttribution] = [wordsFor(language), credited.length > 0];
  if (hasAttribution) {
    const { line, column } = edition.at(["sources"]);
    const origin = { file: edition.name, copy: edition.name, lines: [[line, column] as [number, number]] };
    composition.write(
      `modules/${ATTRIBUTION_PAGE}/index.cnxml`,
      attributionPage(credited, licence, uuid, words),
      origin,
    );
  }
  composePublication(
    slug,
    own,
    (room) => (hasAttribution ? attributionLine(credited, words, room) : ""),
    composition,
    report,
  );
  const style = data.style ?? styleOf(first, edition, report);
  composeFrame(edition, { uuid, language, style, licence, entries: selection.entries, hasAttribution }, composition);
  for (const folder of OWN_FOLDERS) composition.copyFolder(folder, own, folder);
  // A book in one of OpenStax's styles is said to be at openstax.org, unless the style is the repository's own.
  if (houseConfigNames().includes(style) && !hasOwnStyle(own, style))
    composition.write(`styles/${style}.yaml`, `extends: ${style}\n`);
  composition.write(edition.name, decodeText(readFileSync(join(edition.folder, edition.name))));
  return composition;
}

function isAdaptable(url: string): boolean {
  return licenceOf(url)?.conditions.includes("nd") === false;
}

/** The edition's folder, read as a repository whether or not it has books of its own. */
function ownHome({ folder }: Edition): Home {
  const list = existsSync(join(folder, CONTAINER_FILE))
    ? []
    : [[CONTAINER_FILE, `<container xmlns="${NS.container}"/>`] as const];
  return {
    name: OWN,
    folder,
    repository: new Repository(overlaySource(new Map(list), folderSource(folder))),
    shown: (path) => path,
  };
}

/** That of the first source, unless it is that repository's own, with its brand and perhaps its code. */
function styleOf(first: Source | undefined, edition: Edition, report: Report): string {
  if (!first) return "default";
  const { style } = first.main.book;
  if (!hasOwnStyle(first, style) || first.folder === edition.folder) return style;
  report(styleNotTaken(edition.at(["sources", first.name]), { style }));
  return "default";
}

function hasOwnStyle({ repository }: Home, style: string): boolean {
  return orElse(() => ownFile(style, styleFiles(styleReader(repository))) !== undefined) ?? true;
}

function withFrame(diagnostic: Diagnostic, folder: string, sources: Map<string, Source> | undefined): Diagnostic {
  const { file = "", line, column } = diagnostic;
  const source = [...(sources?.values() ?? [])].find(({ shown }) => shown("") && file.startsWith(shown("")));
  const path = source ? join(source.folder, file.slice(source.shown("").length)) : join(folder, file);
  const frame = line && existsSync(path) && codeFrame(decodeText(readFileSync(path)), line, column);
  return frame ? { ...diagnostic, frame } : diagnostic;
}
