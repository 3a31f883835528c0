import { digestOf } from "../../../support/digest.ts";
import { hasDate, type Losses } from "../../book/index.ts";
import { type Addresses, pagePath } from "./addresses.ts";
import type { Entry } from "./contents.ts";
import type { Passage } from "./search.ts";
import type { SiteSource } from "./source.ts";

interface Workshop {
  addresses: Addresses;
  losses: Losses;
  /** What each page says of the commit. */
  stamp: string;
  pages: readonly Entry[];
  definitionsOf(entry: Entry, content: string): string;
}

/** Some work on a page, with what it depends on beside that page's content. */
interface Done<Value> {
  value: Value;
  resources: string[];
  facts: string;
  /** Warnings depend on the lines of the CNXML and on each other, so work that had any is done again. */
  hadLosses: boolean;
  /** Set where the result holds the version, as the address of an embedded page does. */
  version?: string;
}

/** Takes pages and definitions from an earlier build of the site, where nothing that they are made of has changed. */
export class KeptPages {
  readonly #digests = new Map<Entry, string>();
  #definitions: Map<Entry, string> | undefined;
  #frame: string | undefined;

  constructor(
    private readonly source: SiteSource,
    private readonly workshop: Workshop,
  ) {}

  /** The markup of the definitions on each page that has any. */
  definitions(): Map<Entry, string> {
    const { pages, definitionsOf } = this.workshop;
    this.#definitions ??= new Map(
      pages.flatMap((entry) => {
        const { content } = this.source.page(entry.id);
        if (!content.includes("<dl")) return [];
        const make = (): [string, string] => {
          const markup = definitionsOf(entry, content);
          return [markup, markup];
        };
        return [
          [entry, this.#reuse("definitions", entry, () => [this.source.publishing, this.source.book.language], make)],
        ];
      }),
    );
    return this.#definitions;
  }

  page(
    entry: Entry,
    make: () => { html: string; passages: Passage[] },
  ): { html: string | Buffer; passages: Passage[] } {
    const { stamp } = this.workshop;
    const path = pagePath(entry.slug);
    let html: string | undefined;
    let earlier: Buffer | undefined;
    const kept = this.#reuse(
      "pages",
      entry,
      () => this.#frameDigest(),
      () => {
        const made = make();
        html = made.html;
        const at = html.lastIndexOf(stamp);
        return [{ passages: made.passages, stamp }, html.slice(0, at) + html.slice(at + stamp.length)];
      },
      () => {
        earlier = this.source.earlier?.read(path);
        return earlier !== undefined;
      },
    );
    if (html !== undefined || !earlier) return { html: html ?? "", passages: kept.passages };
    const at = earlier.lastIndexOf(kept.stamp);
    const parts = [earlier.subarray(0, at), Buffer.from(stamp), earlier.subarray(at + Buffer.byteLength(kept.stamp))];
    // The next build takes the page from this one.
    kept.stamp = stamp;
    return { html: Buffer.concat(parts), passages: kept.passages };
  }

  /** `make` gives the value, and the markup that was made. */
  #reuse<Value>(
    kind: string,
    entry: Entry,
    key: () => unknown,
    make: () => [Value, string],
    isAtHand = () => true,
  ): Value {
    const { earlier, book } = this.source;
    const { addresses, losses } = this.workshop;
    if (!earlier) return make()[0];
    const holds = ({ hadLosses, version = book.version, resources, facts }: Done<Value>): boolean =>
      !hadLosses && version === book.version && facts === this.#factsOf(resources) && isAtHand();
    const done = earlier.reuse(
      { kind, name: entry.slug, key: [this.#digestOf(entry), key()], holds },
      (): Done<Value> => {
        const [asked, met] = [addresses.asked.length, losses.met];
        const [value, markup] = make();
        const resources = addresses.asked.slice(asked);
        const version = markup.includes(book.version) ? book.version : undefined;
        return { value, resources, facts: this.#factsOf(resources), hadLosses: losses.met > met, version };
      },
    );
    for (const name of done.resources) if (!addresses.used.has(name)) addresses.resource(name);
    return done.value;
  }

  #factsOf(names: string[]): string {
    const { resources, warnings } = this.source;
    return digestOf(JSON.stringify(names.map((name) => [resources[name], warnings?.converted.has(name)])));
  }

  #digestOf(entry: Entry): string {
    const { content, noindex } = this.source.page(entry.id);
    const digest = this.#digests.get(entry) ?? this.#withoutVersion(`${noindex} ${content}`);
    this.#digests.set(entry, digest);
    return digest;
  }

  /** What every page depends on: the table of contents, the credits, the downloads, and all definitions. */
  #frameDigest(): string {
    if (this.#frame) return this.#frame;
    const { book, credits, publishing, downloads = [] } = this.source;
    const year = hasDate(book) && book.revised.slice(0, 4);
    const offered = downloads.map((download) => ({ ...download, bytes: 0 }));
    const definitions = [...this.definitions()].map(([{ slug }, markup]) => [slug, markup]);
    this.#frame = this.#withoutVersion(
      JSON.stringify([{ ...book, version: "", revised: year }, credits, publishing, offered, definitions]),
    );
    return this.#frame;
  }

  #withoutVersion(text: string): string {
    return digestOf(text.replaceAll(`@${this.source.book.version}`, "\0"));
  }
}
