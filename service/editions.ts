import type { Edition } from "../content/tools/diff/edition.ts";
import type { BuildRecord } from "../schemas/build.ts";
import { archiveSteps } from "../schemas/review.ts";
import type { BookMetadata } from "../schemas/web.ts";
import type { Store } from "../store/index.ts";
import { UsageError } from "../support/errors.ts";

/** The books that a build made, read from the store. */
export async function editionOfBuild({ artifacts }: Store, record: BuildRecord, name: string): Promise<Edition> {
  const steps = archiveSteps(record);
  if (steps.length === 0)
    throw new UsageError(`Build ${record.id} has made no web pages. Only a build of web or site can be compared.`);
  const trees = await Promise.all(steps.map(({ output = "" }) => artifacts.tree(output)));
  const files = new Map(trees.flatMap((tree) => [...tree]));
  const books: BookMetadata[] = [];
  for (const [path, { hash }] of files)
    if (/^contents\/[^:]+\.json$/.test(path)) books.push(JSON.parse(String(await artifacts.read(hash))));
  return {
    name,
    books,
    unbuilt: record.books?.filter((slug) => !steps.some(({ book }) => book === slug)),
    async read(path) {
      const blob = files.get(path);
      return blob && artifacts.read(blob.hash);
    },
  };
}
