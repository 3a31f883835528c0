import { NS, type XmlElement } from "../../xml/index.ts";
import type { Wanted } from "../../xml/sparse.ts";

/** What a `link`, `term`, `cite`, `quote` or `foreign` points at. A file is a `FileReference` instead. */
export type LinkTarget =
  /** Without `document`, the link's own page. */
  | { kind: "page"; document: string | undefined; id: string | undefined }
  | { kind: "url"; url: string }
  /** An exercise of the exercise service. */
  | { kind: "exercise"; by: "nickname" | "tag"; name: string }
  /** An H5P exercise: the name of a folder under the public root. */
  | { kind: "h5p"; name: string };

export interface FileReference {
  element: XmlElement;
  attribute: string;
  /** Pass it to `Repository.findFile`. */
  written: string;
  /** An iframe brings the whole folder of its file. */
  role: "picture" | "iframe" | "file";
  /** A long description may be lost without harm to the page. */
  optional: boolean;
}

const LINKING = new Set(["link", "cnxn", "term", "cite", "quote", "foreign"]);
const MEDIA = new Set(["image", "audio", "video", "flash", "java-applet", "labview", "download", "object", "iframe"]);
/** Such as `fig:1.png`, which only looks as if it began with a scheme. */
const NAME_WITH_COLON =
  /^\s*(?!(?:https?|ftp|data|blob|about|mailto|doi|urn|javascript|vbscript):)[^:/]+:[^/]*\.[a-z][a-z\d]{0,4}\s*$/i;
/** A bare name, or a path through `media`, with an ending that no host has. */
const FILE_AS_URL =
  /^(?:[./]*media\/[^:?#]*|(?!www\.)[^/:?#@]+)\.(?:pdf|zip|gz|docx?|pptx?|xlsx?|csv|txt|rtf|png|jpe?g|gif|svg|wav|mp[34]|midi?|avi|swf|mat|[chm]|cpp)$/i;
const H5P_PREFIX = "{INTERACTIVES_ROOT}/";

/** What a sparse parse needs for a page's metadata, links and references. It has not all the page's ids. */
export const LINKS_AND_REFERENCES: Wanted = {
  elements: [...LINKING, ...MEDIA, "media"],
  within: (element, inherited) => inherited || (element.name === "content" && !element.parent?.parent),
};

/** Whether an address is on the web, or of another scheme, and so no file of the repository. */
export function isRemote(address: string): boolean {
  return /^\s*(?:\/\/|(?!file:)[a-z][a-z\d+.-]+:)/i.test(address) && !NAME_WITH_COLON.test(address);
}

export function linkTargetOf(element: XmlElement): LinkTarget | undefined {
  if (element.ns !== NS.cnxml || !LINKING.has(element.name)) return undefined;
  // CNXML 0.5 wrote `src` for `url`, and `target` for `target-id`.
  const url = value(element, "url") ?? value(element, "src");
  if (url) return urlNamesFile(element) ? undefined : addressTarget(url);
  const document = value(element, "document");
  const id = value(element, "target-id") ?? value(element, "target");
  if (!document && id && /^(?:exercise|ost\/api\/ex)\/./.test(id)) return addressTarget(`#${id}`);
  return (document || id) && !value(element, "resource") ? { kind: "page", document, id } : undefined;
}

/** The files of the repository that an element names. */
export function fileReferencesOf(element: XmlElement): FileReference[] {
  const { name } = element;
  if (element.ns !== NS.cnxml) return [];
  const reference = (attribute: string, role: FileReference["role"], optional = false): FileReference[] => {
    const written = value(element, attribute);
    return written && !isRemote(written) ? [{ element, attribute, written, role, optional }] : [];
  };
  if (LINKING.has(name)) return reference(urlNamesFile(element) ? "url" : "resource", "file");
  if (name === "media") return reference("longdesc", "file", true);
  if (name === "iframe") return reference("src", "iframe");
  if (name !== "image") return MEDIA.has(name) ? reference("src", "file") : [];
  return [...reference("src", "picture"), ...reference("thumbnail", "picture"), ...reference("longdesc", "file", true)];
}

/** On Connexions a page's files lay beside it, so its authors often linked to one by `url`. */
export function urlNamesFile(link: XmlElement): boolean {
  return FILE_AS_URL.test(value(link, "url") ?? "");
}

export function isMediaObject(element: XmlElement): boolean {
  return element.ns === NS.cnxml && MEDIA.has(element.name);
}

/** Whether a media object needs a `src`, and has none. */
export function lacksSource(element: XmlElement): boolean {
  return !value(element, "src") && element.name !== "object" && element.name !== "java-applet";
}

function addressTarget(url: string): LinkTarget {
  if (url.startsWith(H5P_PREFIX)) return { kind: "h5p", name: url.slice(H5P_PREFIX.length).replace(/\/+$/, "") };
  if (url.startsWith("#exercise/")) return { kind: "exercise", by: "nickname", name: url.slice("#exercise/".length) };
  if (url.startsWith("#ost/api/ex/")) return { kind: "exercise", by: "tag", name: url.slice("#ost/api/ex/".length) };
  return /^#./.test(url) ? { kind: "page", document: undefined, id: url.slice(1) } : { kind: "url", url };
}

function value(element: XmlElement, attribute: string): string | undefined {
  return element.attr(attribute)?.trim() || undefined;
}

/** People leave `https://` out before `www.`, where it is beyond doubt. */
export function withScheme(url: string): string {
  return /^www\.[\w-]+\.[a-z]/i.test(url) ? `https://${url}` : url;
}
