import { createHash } from "node:crypto";
import { UsageError } from "../../../support/errors.ts";
import { uuid5 } from "../../../support/uuid.ts";
import { isLanguageTag, isUuid } from "../../source/checks/metadata.ts";
import { Metadata } from "../../source/repository/index.ts";
import {
  type Attributes,
  type Content,
  createElement,
  NS,
  parseXml,
  serialize,
  type XmlElement,
  XmlError,
} from "../../xml/index.ts";
import { oneLine } from "../../xml/text.ts";

const SLUG = "page";
const NAMESPACE = "5d0c7f0e-6b1f-4c53-9a53-0c4f3f1f8a21";
/** A book must state a licence, and none may be made up for somebody's page. */
const UNKNOWN_RIGHTS = { url: "https://rightsstatements.org/vocab/CNE/1.0/", text: "Copyright Not Evaluated" };
const LARGEST_PAGE_BYTES = 10_000_000;

const md = (name: string, text: string, attributes: Attributes = {}): XmlElement =>
  createElement(NS.mdml, name, attributes, text);
const col = (name: string, attributes: Attributes, ...content: Content[]): XmlElement =>
  createElement(NS.collxml, name, attributes, content);

function parsePage(data: Buffer): XmlElement {
  const refusal = "The content is neither a zip or tar archive nor a CNXML page";
  if (data.length > LARGEST_PAGE_BYTES) throw new UsageError(`${refusal} of at most ${LARGEST_PAGE_BYTES / 1e6} MB.`);
  try {
    const root = parseXml(data, "index.cnxml");
    if (root.name === "document" && root.ns === NS.cnxml) return root;
    throw new UsageError(`${refusal}: its root is <${root.name}>, not CNXML's <document>.`);
  } catch (error) {
    throw error instanceof XmlError ? new UsageError(`${refusal}: ${error.message}`) : error;
  }
}

/** The files of a repository with one book, `page`, that holds only this page. The same page gives the same files. */
export function bookAround(data: Buffer): Map<string, string | Buffer> {
  const root = parsePage(data);
  const metadata = new Metadata(root);
  const id = /^\w[\w-]{0,60}$/.exec(metadata.text("content-id"))?.[0] ?? "m1";
  const title = oneLine(root.child("title")) || metadata.text("title") || "Untitled";
  const uuid = metadata.text("uuid") || uuid5(NAMESPACE, createHash("sha256").update(data).digest("hex"));
  // Pages from before there were repositories have no UUID.
  const complete = metadata.text("uuid") !== "";
  if (!complete && metadata.element) metadata.element.append(md("uuid", uuid));
  else if (!complete)
    root
      .child("content")
      ?.before(createElement(NS.cnxml, "metadata", {}, md("content-id", id), md("title", title), md("uuid", uuid)));

  const [license] = metadata.fields("license");
  const url = license?.attr("url") ?? license?.attr("href");
  const rights = url ? { url, text: oneLine(license) || url } : UNKNOWN_RIGHTS;
  const language = [metadata.text("language")].find(isLanguageTag) ?? "en";
  const bookUuid = uuid5(isUuid(uuid) ? uuid : NAMESPACE, SLUG);
  const fields = [
    md("title", title),
    md("language", language),
    md("uuid", bookUuid),
    md("slug", SLUG),
    md("license", rights.text, { url: rights.url }),
  ];
  const collection = col(
    "collection",
    {},
    col("metadata", {}, fields),
    col("content", {}, col("module", { document: id })),
  );
  const book = createElement(NS.container, "book", {
    slug: SLUG,
    style: "default",
    href: `../collections/${SLUG}.collection.xml`,
  });
  return new Map<string, string | Buffer>([
    ["META-INF/books.xml", serialize(createElement(NS.container, "container", { version: 1 }, book))],
    [`collections/${SLUG}.collection.xml`, serialize(collection)],
    [`modules/${id}/index.cnxml`, complete ? data : serialize(root)],
  ]);
}
