import type { PreparedPictures } from "../../../schemas/hand-offs/pictures.ts";
import { convertPictures, preparedFacts, type Resources } from "../../book/convert-pictures.ts";
import { originOf } from "../../book/places.ts";
import type { Place, Report } from "../../diagnostics/index.ts";
import { SITE, Site, type SiteSource } from "./index.ts";

export interface SiteParts extends Omit<SiteSource, "resources" | "warnings">, Resources {
  report: Report;
  /** The pictures that have been made ready for screens. Their files are only handed on. */
  prepared: PreparedPictures;
  /** The UUIDs of all pages. */
  ids: readonly string[];
  /** Each id of the linked book, with its place in the CNXML. It is asked for only if there is something to warn of. */
  places(): Iterable<readonly [id: string, place: Place]>;
  /** A quicker way to the place of one id, where there is one. */
  placeOf?(id: string): Place;
}

/** A book's site, for a build and for the preview. `converted` has the pictures that it holds in another form. */
export async function openSite(parts: SiteParts): Promise<{ site: Site; converted: ReadonlyMap<string, Uint8Array> }> {
  const { report, ids, page } = parts;
  const isShown = (name: string): boolean => ids.some((id) => page(id).content.includes(` src="../resources/${name}"`));
  const { resources, readResource, converted } = await convertPictures(
    { ...parts, resources: preparedFacts(parts.resources, parts.prepared, "screen") },
    SITE.pictureTypes,
    isShown,
  );
  const has = (name: string): boolean => resources[name]?.mime_type !== parts.resources[name]?.mime_type;
  let places: (readonly [string, Place])[] | undefined;
  const locate = (uuid: string, id: string | undefined): Place => {
    const known = id !== undefined && parts.placeOf?.(`auto_${uuid}_${id}`);
    if (known) return known;
    places ??= [...parts.places()];
    // A generated page gathers what other pages have written.
    const written = places.filter(([baked]) => id !== undefined && originOf(baked)?.id === id);
    const own = written.find(([baked]) => originOf(baked)?.page === uuid);
    return (own ?? written[0] ?? places.find(([baked]) => baked === `page_${uuid}`))?.[1];
  };
  return {
    site: new Site({ ...parts, resources, warnings: { report, readResource, converted: { has }, locate } }),
    converted,
  };
}
