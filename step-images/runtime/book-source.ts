import type { BookSource } from "../../content/book/index.ts";
import { parseXml } from "../../content/xml/index.ts";
import { stamp } from "../../schemas/stamp.ts";
import type { Commit } from "../../schemas/step.ts";
import type { StepContext } from "./step.ts";

/** Reads `FORMAT_INPUTS`, and stamps the commit's version and date in. */
export function readBookSource({ book: { slug }, input, params }: StepContext): BookSource {
  const commit = input("commit").json<Commit>("commit.json");
  const resources = input("resources");
  const file = `${slug}.linked-print.xhtml`;
  const entries: Record<string, Partial<BookSource["metadata"]>> = JSON.parse(
    stamp(input("metadata").text(`${slug}.baked-metadata.json`), commit),
  );
  return {
    root: parseXml(stamp(input("book").text(file), commit), file),
    metadata: Object.values(entries).find((entry) => entry.tree) as BookSource["metadata"],
    resources: resources.json("resources.json"),
    readResource: (name) => resources.read(`resources/${name}`),
    cover: resources.json<Record<string, string>>("covers.json")[slug],
    pageUrl: params.pageUrl,
  };
}
