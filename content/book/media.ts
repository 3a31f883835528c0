import type { Report } from "../diagnostics/index.ts";
import type { Language } from "../languages/index.ts";
import { h, NS, POSITION_ATTRIBUTE, type XmlElement } from "../xml/index.ts";
import { isWebAddress, strictAddress } from "./addresses.ts";
import type { FormatTraits } from "./features.ts";
import { isForScreenReaders, isHidden, typeOf } from "./markup.ts";
import { isPartElement } from "./parts.ts";
import { isNoPicture, type ResourceFacts, resourceName } from "./pictures.ts";
import { addressUnusable, pictureNotEmbedded } from "./problems.ts";

export interface MediaContext {
  format: FormatTraits;
  labels: Language["book"];
  report: Report;
  resources: Readonly<Record<string, ResourceFacts>>;
  readResource(name: string): Uint8Array;
  /** Notes that the book shows this resource. */
  usePicture(name: string, facts: ResourceFacts): void;
  pageAddress(book: string, page: string): string | undefined;
}

const PLAYERS = new Set(["iframe", "video", "audio", "object", "embed"]);

/**
 * Leaves in `element` only what a file can hold away from the web: each `img` is a picture of the book, and each
 * `href` is `#id` or a whole address. `here` is the page's own address, where the rest can be seen.
 */
export function settleMedia(element: XmlElement, here: string | undefined, context: MediaContext): void {
  const found: XmlElement[] = [];
  element.walk((child) => {
    if (child.ns !== NS.xhtml || isPartElement(child)) return false;
    const replaced = isLeftOut(child, context.format) || PLAYERS.has(child.name);
    const isLink = child.name === "a" || child.hasClass("os-is-link");
    if (replaced || isLink || child.name === "img" || typeOf(child) === "image") found.push(child);
    return !replaced;
  });
  choosePictures(
    found.filter((child) => typeOf(child) === "image"),
    context,
  );
  for (const child of found) if (child.attr("data-media") === "print") leadToPlayer(child, here);
  for (const child of found) {
    if (isLeftOut(child, context.format)) child.replaceWith(anchorsOf(child));
    else if (child.name === "a") settleLink(child, here, context);
    else if (child.name === "img") settlePicture(child, here, context);
    else if (PLAYERS.has(child.name)) replacePlayer(child, here, context.labels);
  }
}

/** A style's link for print leads to the page on the web. A book that is not on the web has it lead to the player's own. */
function leadToPlayer(link: XmlElement, here: string | undefined): void {
  const source = link.parent?.find(({ name }) => PLAYERS.has(name))?.attr("src");
  const href = !here && source && strictAddress(source.trim().replace(/^\/\//, "https://"));
  if (href && link.hasClass("os-is-link"))
    link.setAttr("href", href).setAttr("data-needs-rex-link", undefined).name = "a";
}

/**
 * A `media` may hold an image `for="pdf"` beside the one for the screen. It is taken on paper, and wherever there is
 * no other. A thumbnail gives way to the picture that it stands for, since a file cannot open that.
 */
function choosePictures(images: XmlElement[], { format, resources }: MediaContext): void {
  const isUsable = (source: string): boolean =>
    format.pictureTypes.includes(resources[resourceName(source) ?? ""]?.mime_type ?? "");
  for (const image of images) {
    const source = image.attr(image.name === "a" ? "href" : "data-src") ?? "";
    const others = image.parent?.findAll(({ name }) => name === "img") ?? [];
    if (image.name === "a" && isUsable(source)) {
      image.child("img")?.setAttr("src", source).setAttr("width", undefined).setAttr("height", undefined);
      image.setAttr("href", undefined).name = "span";
    } else if (image.name === "span" && source && (others.length === 0 || (format.onPaper && isUsable(source)))) {
      // As spans they show nothing, and links to them still work.
      for (const other of others) other.name = "span";
      image.setAttr("src", source).setAttr("alt", others[0]?.attr("alt")).name = "img";
    }
  }
}

function isLeftOut(element: XmlElement, format: FormatTraits): boolean {
  if (isHidden(element)) return true;
  if (isForScreenReaders(element)) return !format.screenReaderText;
  // The style has put a link for print beside it.
  return (
    element.attr("data-media") === "screen" &&
    !!element.parent?.elements().some((e) => e.attr("data-media") === "print")
  );
}

/** Links may point at what is taken out. */
function anchorsOf(element: XmlElement): XmlElement[] {
  const id = element.attr("id");
  return id ? [h("span", { id })] : [];
}

function settleLink(link: XmlElement, here: string | undefined, { pageAddress, report, format }: MediaContext): void {
  const href = link.attr("href")?.trim();
  const [book, page] = [link.attr("data-book-slug"), link.attr("data-page-slug")];
  if (link.attr("data-needs-rex-link")) link.setAttr("href", here).setAttr("data-needs-rex-link", undefined);
  else if (href === undefined || href.startsWith("#") || isWebAddress(href)) link.setAttr("href", href);
  else if (book && page) link.setAttr("href", withFragment(pageAddress(book, page), href));
  else if (/^(\/\/|www\.)/.test(href)) link.setAttr("href", `https://${href.replace(/^\/\//, "")}`);
  else link.setAttr("href", here);
  const address = link.attr("href");
  if (!address || address.startsWith("#")) return;
  link.setAttr("href", strictAddress(address));
  if (!link.attr("href")) report(addressUnusable(link, { address, format: format.name }));
}

function withFragment(address: string | undefined, href: string): string | undefined {
  const fragment = /#(?:auto_[0-9a-f-]{36}_)?(.+)$/.exec(href)?.[1];
  return address && fragment ? `${address}#${fragment}` : address;
}

function settlePicture(img: XmlElement, here: string | undefined, context: MediaContext): void {
  const source = img.attr("src") ?? "";
  const name = resourceName(source);
  const facts = name === undefined ? undefined : context.resources[name];
  const alt = img.attr("alt")?.trim() || img.parent?.attr("data-alt")?.trim();
  const reason = whyNotShown(facts, context.format, () => context.readResource(name ?? ""));
  if (name && facts && !reason) {
    context.usePicture(name, facts);
    if (alt) img.setAttr("alt", alt);
    return;
  }
  const picture = facts?.original_name ?? source.slice(0, 200);
  context.report(pictureNotEmbedded(img, { picture, format: context.format.name, reason: reason ?? "" }));
  img.replaceWith(linkInPlaceOf(img, strictAddress(source) ?? here, context.labels.picture, alt));
}

/** Why a format cannot show a picture, as the end of a sentence. Nothing if it can. */
export function whyNotShown(
  facts: ResourceFacts | undefined,
  format: FormatTraits,
  read: () => Uint8Array,
): string | undefined {
  if (!facts) return "not in the repository";
  if (!format.pictureTypes.includes(facts.mime_type)) return "of a kind that it cannot hold";
  return isNoPicture(facts, read) ? "empty, or no picture at all" : undefined;
}

function replacePlayer(player: XmlElement, here: string | undefined, labels: Language["book"]): void {
  const inner = player.find((child) => child.attr("src") !== undefined && child.name !== "img");
  const source = (player.attr("src") ?? player.attr("data") ?? inner?.attr("src") ?? "")
    .trim()
    .replace(/^\/\//, "https://");
  const kind = `${player.name} ${player.attr("type") ?? ""} ${player.attr("data-media-type") ?? ""}`;
  const isVideo =
    kind.includes("video") || /^https?:\/\/([^/]+\.)?(youtube(-nocookie)?\.com|youtu\.be|vimeo\.com)\//.test(source);
  const label = isVideo ? labels.video : kind.includes("audio") ? labels.audio : labels.interactive;
  const description = player.parent?.attr("data-alt")?.trim() || player.attr("title")?.trim();
  player.replaceWith(" ", linkInPlaceOf(player, strictAddress(source) ?? here, label, description), " ");
}

export function linkInPlaceOf(
  element: XmlElement,
  href: string | undefined,
  label: string,
  description?: string,
): XmlElement {
  const attributes = {
    id: element.attr("id"),
    class: "media-link",
    [POSITION_ATTRIBUTE]: element.attr(POSITION_ATTRIBUTE),
  };
  const text = description ? `${label}: ${description}` : label;
  const inLink = element.closest((ancestor) => ancestor.name === "a");
  return href && !inLink ? h("a", { ...attributes, href }, text) : h("span", attributes, text);
}
