import { ORIGINALS_FOLDER } from "../../../schemas/composed.ts";
import { uuid5 } from "../../../support/uuid.ts";
import { baseLanguage } from "../../languages/index.ts";
import { extentOf } from "../../source/repository/extent.ts";
import { iframeFiles, isInside, isPageId, joinPath, Page } from "../../source/repository/index.ts";
import { Rewrite } from "../../source/resources/rewrite.ts";
import { escapeText, NS, type XmlElement } from "../../xml/index.ts";
import type { Composition } from "./composition.ts";
import { composedId, type Links } from "./links.ts";
import type { ChosenPage } from "./selection.ts";
import { orElse } from "./source-book.ts";
import type { Home } from "./sources.ts";

export interface PageContext {
  composition: Composition;
  links: Links;
  /** Of the edition. */
  uuid: string;
  language: string;
}

/**
 * Puts a page and the files that it names into the composition, under ids and paths that have its source's name. No line
 * moves. What is wrong with it is left as it is, for the checks to report. Returns the page, if it can be read.
 */
export async function composePage(
  chosen: ChosenPage,
  homeLanguage: string,
  context: PageContext,
): Promise<Page | undefined> {
  const { home, file, title } = chosen;
  const { composition, links, language } = context;
  if (!isPageId(chosen.id) || home.repository.files.find(file).kind !== "file") return undefined;
  const id = composedId(home, chosen.id);
  const path = `modules/${id}/index.cnxml`;
  const root = orElse(() => home.repository.readXml(file));
  if (!root?.children.length) return void composition.copy(path, home, file);

  const page = new Page(chosen.id, file, root);
  const rewrite = new Rewrite(root);
  const replaced = new Set<XmlElement>();
  const setText = (element: XmlElement | undefined, text: string): void => {
    if (!element) return;
    const { start, end } = extentOf(element);
    rewrite.replace(start, end, `<${element.name} xmlns="${element.ns}">${escapeText(text)}</${element.name}>`);
    replaced.add(element);
  };
  const field = (name: string): XmlElement | undefined => page.metadata.fields(name)[0];
  const uuid = uuid5(context.uuid, id);
  setText(field("content-id"), id);
  if (field("uuid")) setText(field("uuid"), uuid);
  else if (page.metadata.element?.children.length)
    rewrite.prepend(page.metadata.element, `<uuid xmlns="${NS.mdml}">${uuid}</uuid>`);
  else if (!page.metadata.element && root.child("content")) {
    const { offset } = root.child("content") as XmlElement;
    rewrite.replace(offset, offset, `<metadata xmlns="${NS.cnxml}"><uuid xmlns="${NS.mdml}">${uuid}</uuid></metadata>`);
  }
  if (title) for (const element of [root.child("title") ?? root.child("name"), field("title")]) setText(element, title);
  const statesLanguage = root.attr("xml:lang") !== undefined || field("language");
  if (!statesLanguage && baseLanguage(homeLanguage) !== baseLanguage(language))
    rewrite.setAttribute(root, "xml:lang", homeLanguage);

  const stays = ({ element }: { element: XmlElement }): boolean => !element.closest((one) => replaced.has(one));
  for (const { element, attribute, written, role } of page.references.filter(stays)) {
    const address = composeFile(home, file, written, role === "iframe", composition);
    if (address) rewrite.setAttribute(element, attribute, address);
  }
  for (const link of page.links.filter(stays)) {
    const { element, target } = link;
    if (target.kind !== "h5p") await links.redirect(link, page, home, rewrite);
    else rewrite.setAttribute(element, "url", `{INTERACTIVES_ROOT}/${composeH5p(home, target.name, context)}`);
  }
  const { text, shifts } = rewrite.applied();
  const copy = `${ORIGINALS_FOLDER}/${id}.xml`;
  if (!home.isImported) composition.copy(copy, home, file);
  composition.write(path, text, { file: home.shown(file), ...(home.isImported ? { lines: [] } : { copy, shifts }) });
  return page;
}

/** Returns the file's new address, or nothing to leave the old one. */
function composeFile(
  home: Home,
  from: string,
  written: string,
  isIframe: boolean,
  composition: Composition,
): string | undefined {
  const { repository } = home;
  const { kind, path, suffix } = repository.findFile(from, written);
  // A bare name must not find another source's file.
  if (kind !== "file") return written.replace(/^\.\//, "").includes("/") ? undefined : `../../media/${written}`;
  const isPublic = (file: string): boolean => file === path || !isInside(file, repository.roots.private);
  for (const file of isIframe ? iframeFiles(repository.files, path).filter(isPublic) : [path]) {
    composition.copy(`media/${home.name}/${file}`, home, file);
  }
  return `../../media/${home.name}/${path.replace(/[%?#]/g, encodeURIComponent)}${suffix}`;
}

/** Returns the exercise's new name. Its private part stays private. */
function composeH5p(home: Home, name: string, { composition, links }: PageContext): string {
  const { repository } = home;
  const folders = repository.h5pFolders(name);
  const composed = composedId(home, name.replaceAll("/", "--"));
  if (!isInside(folders.public, repository.roots.public)) return composed;
  composition.copyFolder(`interactives/${composed}`, home, folders.public);
  composition.copyFolder(`private/interactives/${composed}`, home, folders.private);
  const file = joinPath(folders.public, "metadata.json");
  if (repository.files.find(file).kind !== "file") return composed;
  // It names the pages that the exercise is about.
  const text = new TextDecoder().decode(repository.files.bytes(file));
  const renamed = text.replace(/"context"\s*:\s*\[[^\]]*\]/, (list) =>
    list.replace(/(?<=[[,]\s*")[^"#]+/g, (id) => links.idOf(home, id) ?? id),
  );
  if (renamed !== text)
    composition.write(`interactives/${composed}/metadata.json`, renamed, { file: home.shown(file) });
  return composed;
}
