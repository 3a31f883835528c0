import type { PreparedRepository } from "../../content/assemble/prepare-resources.ts";
import type { Sidecar } from "../../schemas/hand-offs/sidecar.ts";
import type { OutputFolder } from "../runtime/folders.ts";

/**
 * Lists the resources and covers for the repository, and again for each book. A step that reads only its book's list
 * and files stays cached when a picture of another book changes.
 */
export function writeListings(
  output: OutputFolder,
  sidecars: ReadonlyMap<string, Sidecar>,
  { books, covers, unused }: PreparedRepository,
): void {
  const sorted = [...sidecars].sort(([a], [b]) => (a < b ? -1 : 1));
  output.json("resources.json", Object.fromEntries(sorted));
  output.json("covers.json", covers);
  const leftOut = books.map(({ slug }) => {
    const others = unused.get(slug) ?? new Set();
    output.json(`${slug}.resources.json`, Object.fromEntries(sorted.filter(([name]) => !others.has(name))));
    output.json(`${slug}.covers.json`, Object.fromEntries(Object.entries(covers).filter(([book]) => book === slug)));
    const files = [...others].sort().flatMap((name) => [`resources/${name}`, `resources/${name}.json`]);
    return [slug, ["resources.json", "covers.json", ...files]];
  });
  output.json("unused-resources.json", Object.fromEntries(leftOut));
}
