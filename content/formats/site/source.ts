import type { Publishing } from "../../../schemas/hand-offs/publishing.ts";
import type { BookMetadata, PageFields } from "../../../schemas/web.ts";
import type { Reuse } from "../../../support/reuse.ts";
import type { Credits } from "../../book/index.ts";
import type { ResourceFacts } from "../../book/pictures.ts";
import type { Place, Report } from "../../diagnostics/index.ts";
import type { Download } from "./front.ts";

export interface SiteSource {
  book: BookMetadata;
  /** A page of the web archive by its UUID: its XHTML document, and whether search engines should leave it out. */
  page(id: string): Pick<PageFields, "noindex"> & { content: string };
  /** The sidecars, by the names under the archive's `resources/`. */
  resources: Readonly<Record<string, ResourceFacts>>;
  /** The cover's name there. A book without one gets a plain cover. */
  cover?: string;
  downloads?: Download[];
  credits?: Credits;
  publishing?: Publishing;
  /** The CSS that gives the pages of the web archive their look. */
  styleSheet: string;
  /** For a build that has an earlier one to take pages from. */
  earlier?: { reuse: Reuse; read(path: string): Buffer | undefined };
  /** For a site whose author is to be told what it does not show. */
  warnings?: {
    report: Report;
    /** Where in the CNXML the element with this id, or else its page, is. */
    locate(page: string, id: string | undefined): Place;
    readResource(name: string): Uint8Array;
    /** The pictures that the site has in another form than the archive. */
    converted: { has(name: string): boolean };
  };
}
