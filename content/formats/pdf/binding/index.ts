import { type Bookmark, writeBookmarks } from "./bookmarks.ts";
import { Copier } from "./copier.ts";
import { PdfFile, pdfDictionary, ref } from "./file.ts";
import { entry, type PdfObject, pdfString, references, TypstPdf, textOf } from "./objects.ts";

export type { Bookmark };

/** Where an anchor is: on which page of its signature, from 1, and how many points from that page's lower left corner. */
export type Spot = [anchor: number, page: number, x: number, y: number];

/** Some pages of a book, which were typeset apart from the others. */
export interface Signature {
  bytes: Buffer;
  /** How many pages at its start are no part of the book. */
  waste: number;
  spots: readonly Spot[];
}

/** No author can write such an address, since a link must be to the web. */
const INNER_LINK = /^\(nisaba:(\d+):(.*)\)$/;

/** What a tag need not say, and a book would say 100,000 times: that it is one, and how a cell is painted. */
const NEEDLESS = /\/Type \/StructElem\n| <<\n\/O \/Layout\n(?:\/(?:Background|Border)[^\n]*\n)+>>/g;

/** The address by which a signature links to an anchor, which may be in another. A screen reader says the words. */
export function innerAddress(anchor: number, words: string): string {
  return `nisaba:${anchor}:${Buffer.from(words.slice(0, 200)).toString("base64url")}`;
}

/** Joins signatures into one tagged PDF, and points their links at each other. */
export class Binder {
  readonly #file = new PdfFile();
  readonly #pageTree = this.#file.reserve();
  readonly #tagRoot = this.#file.reserve();
  readonly #document = this.#file.reserve();
  readonly #shared = new Map<string, number>();
  readonly #pages: number[] = [];
  /** The children of the tag of the whole document. */
  #tags: number[] = [];
  /** For each page and each link, its tags. */
  readonly #owners: string[] = [];
  /** The tags that have an id, such as the head cells of tables. */
  readonly #named: [name: string, id: number][] = [];
  readonly #roles = new Set<string>();
  readonly #destinations = new Map<number, number>();
  readonly #links: { id: number; object: PdfObject; anchor: number; words: string }[] = [];
  #count = 0;

  /** `boxes` are entries for every page's dictionary. */
  constructor(private readonly boxes: Record<string, string> = {}) {}

  add(signature: Signature): void {
    const { pages, tags } = this.#copy(signature);
    this.#pages.push(...pages);
    this.#tags = this.#tags.concat(tags);
  }

  /**
   * The front matter comes last, as its contents need the others' page numbers. It has the book's metadata.
   * With `wholeLeaves`, the last leaf gets a blank back if it has none.
   */
  finish(front: Signature, bookmarks: readonly Bookmark[], wholeLeaves = false): { bytes: Buffer; pages: number } {
    const file = this.#file;
    const { pages: first, tags, pdf, copier } = this.#copy(front);
    const size = entry(pdf.follow(pdf.follow(pdf.follow(pdf.trailer, "Root"), "Pages"), "Kids"), "MediaBox");
    const blank = () =>
      file.add(
        pdfDictionary({
          Type: "/Page",
          Resources: "<< >>",
          MediaBox: size,
          Parent: ref(this.#pageTree),
          ...this.boxes,
        }),
      );
    // Page 1 is a right-hand page.
    if (first.length % 2 && this.#pages.length > 0) first.push(blank());
    if (wholeLeaves && (first.length + this.#pages.length) % 2) this.#pages.push(blank());
    const pages = [...first, ...this.#pages];
    file.write(this.#pageTree, pdfDictionary({ Type: "/Pages", Count: pages.length, Kids: list(pages) }));
    this.#writeTags([...tags, ...this.#tags]);
    this.#writeLinks();
    const catalog = pdf.follow(pdf.trailer, "Root");
    const xmp = Buffer.from(
      `${pdf.follow(catalog, "Metadata").stream}`.replace(/(?<=<xmpTPg:NPages>)\d+/, `${pages.length}`),
    );
    const own = {
      Pages: ref(this.#pageTree),
      Metadata: ref(file.add(pdfDictionary({ Length: xmp.length, Type: "/Metadata", Subtype: "/XML" }), xmp)),
      PageLabels: `<< /Nums [0 << /S /r >>${this.#pages.length > 0 ? ` ${first.length} << /S /D >>` : ""}] >>`,
      StructTreeRoot: ref(this.#tagRoot),
      Outlines: bookmarks.length > 0 && ref(writeBookmarks(file, bookmarks, (anchor) => this.#destination(anchor))),
    };
    const rest = catalog.head.replace(/^\/\w+ \d+ 0 R\n|^\/Names <<\n.*?>>\n>>\n/gms, "");
    const root = file.add(textOf({ ...catalog, head: withEntries(rest, own) }));
    const info = copier.renumber(entry(pdf.trailer, "Info") ?? "");
    copier.drain((id, object) => file.write(id, textOf(object)));
    const identity = textOf({ ...pdf.trailer, head: entry(pdf.trailer, "ID") ?? "" });
    return { bytes: file.finish(`/Root ${ref(root)}\n/Info ${info}\n/ID ${identity}`), pages: pages.length };
  }

  #copy({ bytes, waste, spots }: Signature): { pages: number[]; tags: number[]; pdf: TypstPdf; copier: Copier } {
    const pdf = new TypstPdf(bytes);
    const catalog = pdf.follow(pdf.trailer, "Root");
    const tagRoot = pdf.follow(catalog, "StructTreeRoot");
    const ids = new Map([
      [references(entry(catalog, "Pages"))[0] as number, this.#pageTree],
      [references(entry(tagRoot, "K"))[0] as number, this.#document],
    ]);
    const copier = new Copier(pdf, this.#file, ids, this.#shared);
    const all = references(entry(pdf.follow(catalog, "Pages"), "Kids"));
    const wasted = all.slice(0, waste).map(ref);
    const pages = all.slice(waste).map((page) => copier.idOf(page));
    const tags = references(entry(pdf.follow(tagRoot, "K"), "K"));
    while (tags[0] !== undefined && wasted.includes(entry(pdf.object(tags[0]), "Pg") ?? "")) tags.shift();
    const kept = tags.map((tag) => copier.idOf(tag));
    for (const role of /\/RoleMap <<\n(.*?)\n>>/s.exec(tagRoot.head)?.[1]?.split("\n") ?? []) this.#roles.add(role);
    const owners = references(entry(tagRoot, "Nums"));
    const prefix = `${this.#count++}-`;
    copier.drain((id, object) => {
      if (object.head.startsWith("<<\n/Type /StructElem")) {
        this.#renameTag(id, object, prefix);
        object.head = object.head.replace(NEEDLESS, "");
      } else {
        object.head = object.head.replace(/(?<=\n\/StructParents? )\d+/, (key) => {
          return `${this.#owners.push(ref(copier.idOf(owners[Number(key)] as number))) - 1}`;
        });
      }
      this.#write(id, object);
    });
    for (const [anchor, page, x, y] of spots) {
      const id = pages[page - 1 - waste] ?? pages[0];
      if (id) this.#destinations.set(anchor, this.#file.add(`[${ref(id)} /XYZ ${x} ${y} 0]`));
    }
    this.#file.settle();
    return { pages, tags: kept, pdf, copier };
  }

  /** Each signature has numbered its tags from the start. */
  #renameTag(id: number, tag: PdfObject, prefix: string): void {
    if (tag.strings.length === 0) return;
    const [own, headers] = [entry(tag, "ID"), entry(tag, "Headers")];
    for (const at of `${own ?? ""}${headers ?? ""}`.match(/\d+/g) ?? [])
      tag.strings[Number(at)] = `(${prefix}${tag.strings[Number(at)]?.slice(1)}`;
    if (own) this.#named.push([textOf({ ...tag, head: own }).slice(1, -1), id]);
  }

  #write(id: number, object: PdfObject): void {
    if (object.head.startsWith("<<\n/Type /Page\n")) object.head = withEntries(object.head, this.boxes);
    const address = object.head.startsWith("<<\n/Type /Annot") && entry(object, "URI");
    const [, anchor, words] = (address && INNER_LINK.exec(textOf({ ...object, head: address }))) || [];
    if (anchor)
      this.#links.push({ id, object, anchor: Number(anchor), words: `${Buffer.from(words ?? "", "base64url")}` });
    else this.#file.write(id, textOf(object), object.stream);
  }

  #destination(anchor: number): string | undefined {
    const id = this.#destinations.get(anchor);
    return id === undefined ? undefined : ref(id);
  }

  #writeLinks(): void {
    for (const { id, object, anchor, words } of this.#links) {
      const bare = textOf({ ...object, head: object.head.replace(/^\/A <<\n.*?>>\n|^\/Contents [^\n]*\n/gms, "") });
      this.#file.write(id, withEntries(bare, { Dest: this.#destination(anchor), Contents: pdfString(words || "→") }));
    }
  }

  #writeTags(tags: number[]): void {
    const names = this.#named.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, id]) => `(${name}) ${ref(id)}`);
    const root = {
      Type: "/StructTreeRoot",
      RoleMap: `<< ${[...this.#roles].join(" ")} >>`,
      K: list([this.#document]),
      ParentTree: `<< /Nums [${this.#owners.map((owner, key) => `${key} ${owner}`).join(" ")}] >>`,
      ParentTreeNextKey: this.#owners.length,
      IDTree: names.length > 0 && `<< /Names [${names.join(" ")}] >>`,
    };
    this.#file.write(this.#tagRoot, pdfDictionary(root));
    const document = { Type: "/StructElem", S: "/Document", P: ref(this.#tagRoot), K: list(tags) };
    this.#file.write(this.#document, pdfDictionary(document));
  }
}

const list = (ids: number[]): string => `[${ids.map(ref).join(" ")}]`;

function withEntries(dictionary: string, entries: Parameters<typeof pdfDictionary>[0]): string {
  return dictionary.slice(0, -2) + pdfDictionary(entries).slice(3);
}
