import { convertPictures, withPrepared } from "../../content/book/convert-pictures.ts";
import type { BookSource, FormatTraits } from "../../content/book/index.ts";
import { parseXml } from "../../content/xml/index.ts";
import type { Commit } from "../../schemas/step.ts";
import { stamp } from "../../support/stamp.ts";
import { readListing } from "./listings.ts";
import { readPrepared } from "./pictures.ts";
import { readPublishing } from "./publishing.ts";
import type { StepContext } from "./step.ts";

/** Reads `FORMAT_INPUTS`, stamps the commit's version and date in, and converts the pictures that the format cannot hold. */
export async function readBookSource(
  { book: { slug }, input, params }: StepContext,
  format: FormatTraits,
): Promise<BookSource> {
  const commit = input("commit").has("commit.json") ? input("commit").json<Commit>("commit.json") : undefined;
  const stamped = (text: string): string => (commit ? stamp(text, commit) : text);
  const resources = input("resources");
  const file = `${slug}.linked-print.xhtml`;
  const entries: Record<string, Partial<BookSource["metadata"]>> = JSON.parse(
    stamped(input("metadata").text(`${slug}.baked-metadata.json`)),
  );
  const text = stamped(input("book").text(file));
  const cover = readListing<Record<string, string>>(resources, slug, "covers.json")[slug];
  const publishing = readPublishing(input("book"), slug);
  const originals = {
    resources: readListing<BookSource["resources"]>(resources, slug, "resources.json"),
    readResource: (name: string) => resources.read(`resources/${name}`),
  };
  const pictures = input("pictures");
  const use = format.onPaper ? "paper" : "screen";
  const files = withPrepared(originals, readPrepared(pictures, slug), use, (name) => pictures.read(name));
  return {
    ...(await convertPictures(files, format.pictureTypes, (name) => name === cover || text.includes(name))),
    root: parseXml(text, file),
    metadata: Object.values(entries).find((entry) => entry.tree) as BookSource["metadata"],
    cover,
    pageUrl: params.pageUrl || publishing.pageUrl,
    publishing,
  };
}
