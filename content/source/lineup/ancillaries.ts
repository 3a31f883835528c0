import type { AncillaryMetadata } from "../../../schemas/hand-offs/ancillary.ts";
import { OID_NAMESPACE, uuid5 } from "../../../support/uuid.ts";
import { createElement, NS, serialize, type XmlElement } from "../../xml/index.ts";
import { ancillaryFields, resourceNameOfTag } from "../repository/ancillary.ts";
import { type Book, type Collection, joinPath, type Page, type Repository } from "../repository/index.ts";

/** A page that was taken out of a book, to be built as a book of its own. */
export interface Ancillary {
  from: Book;
  page: string;
  metadata: AncillaryMetadata;
  /** The path and the text of its collection. */
  file: string;
  collection: string;
}

/** A book's slug may have 200 bytes, and this leaves room to tell two ancillaries of one title apart. */
const LONGEST_SLUG = 190;

/** The ids and the slugs are enki's, by which OpenStax's systems know an ancillary. */
export async function makeAncillaries(
  repository: Repository,
  pages: readonly { from: Book; id: string }[],
): Promise<Ancillary[]> {
  if (pages.length === 0) return [];
  // Its tables take a tenth of a second to load, and most repositories have no ancillary.
  const { slugify } = await import("../../../support/slug.ts");
  const taken = new Set(repository.books.map(({ slug }) => slug.toLowerCase()));
  return pages.map(({ from, id }) => {
    const [page, original] = [repository.readPage(id), repository.collection(from)];
    const wanted = `super--${slugify(page.title) || page.uuid.slice(0, 8)}`.slice(0, LONGEST_SLUG);
    let slug = wanted;
    for (let copy = 2; taken.has(slug); copy++) slug = `${wanted}-${copy}`;
    taken.add(slug);
    const metadata = describe(page, original.uuid, slug);
    const file = joinPath(repository.roots.books, `${slug}.collection.xml`);
    return { from, page: id, metadata, file, collection: collectionAround(page, metadata, original) };
  });
}

function describe(page: Page, book: string, slug: string): AncillaryMetadata {
  const id = uuid5(OID_NAMESPACE, `${book}:${page.uuid}`);
  const { subject, tags } = ancillaryFields(page);
  const relations = tags.flatMap(({ type, text }) => {
    const orn = resourceNameOfTag(text, book);
    return orn ? [{ id: uuid5(OID_NAMESPACE, `${book}:${id}:${orn}`), type, orn }] : [];
  });
  const unique = new Map(relations.map((relation) => [`${relation.id} ${relation.type}`, relation]));
  return {
    id,
    name: page.title,
    slug,
    description: page.metadata.text("abstract") || undefined,
    subject_name: subject ?? null,
    relations: [...unique].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, relation]) => relation),
  };
}

function collectionAround(page: Page, { id, slug }: AncillaryMetadata, { language, license }: Collection): string {
  const md = (name: string, text: string, url?: string): XmlElement => createElement(NS.mdml, name, { url }, text);
  const col = (name: string, ...content: XmlElement[]): XmlElement => createElement(NS.collxml, name, {}, content);
  const fields = [
    md("title", page.title),
    md("language", language),
    md("uuid", uuid5(OID_NAMESPACE, id)),
    md("slug", slug),
    md("license", license.text, license.url),
  ];
  const entry = createElement(NS.collxml, "module", { document: page.id });
  const chapter = col("subcollection", md("title", page.title), col("content", entry));
  return serialize(col("collection", col("metadata", ...fields), col("content", chapter)));
}
