import type { Artifact } from "../schemas/api.ts";
import type { BuildRecord, StepRecord } from "../schemas/build.ts";
import { SOURCE_STEP } from "../schemas/step.ts";
import type { Blob, Tree } from "../store/tree.ts";
import { treeBytes } from "../store/tree.ts";
import type { BuildContext } from "./context.ts";

export const COMPLETE_ZIP = "complete.zip";

/** One file to download. Where `zipped`, it is made of the tree's files on the way. */
export interface Download extends Pick<Artifact, "name" | "format" | "book"> {
  tree: Tree;
  zipped: boolean;
  previewPath?: string;
}

type Sources = Pick<BuildContext, "store" | "steps">;

/** The digest in it cannot be guessed, and so stands in for a key, which a sandboxed page could not send. */
export function previewPath(id: string, { book, output }: StepRecord): string {
  return `/preview/${id}/${output}/${encodeURIComponent(book ?? "")}/index.html`;
}

/** The report of what a pull request's build changes, which opens without a key for the same reason. */
export function reportPath({ id, steps }: BuildRecord): string | undefined {
  const site = steps.find(({ name, output }) => name === "site" && output);
  return site && `/changes/${id}/${site.output}`;
}

/** Each format of each book that was completed, and last all of them with the source. */
export async function downloadsOf({ store, steps }: Sources, record: BuildRecord): Promise<Download[]> {
  const downloads: Download[] = [];
  const complete = new Map<string, Blob>();
  for (const step of record.steps) {
    const { delivers } = steps.find(({ name }) => name === step.name) ?? {};
    if (step.status !== "completed" || !step.output || !(delivers || step.name === SOURCE_STEP)) continue;
    const tree = await store.artifacts.tree(step.output);
    for (const [path, blob] of tree)
      complete.set(delivers ? `${delivers.folder}/${path}` : path.replace(/^repository\//, "source/"), blob);
    if (!delivers) continue;
    const { book } = step;
    const { format } = delivers;
    const single = tree.size === 1 && tree.has(`${book}.${format}`);
    const name = single ? `${book}.${format}` : `${book ? `${book}-` : ""}${format}.zip`;
    downloads.push({
      name,
      format,
      book,
      tree,
      zipped: !single,
      previewPath: format === "site" ? previewPath(record.id, step) : undefined,
    });
  }
  if (downloads.length === 0 || record.status === "running") return downloads;
  return [...downloads, { name: COMPLETE_ZIP, format: "completezip", book: null, tree: complete, zipped: true }];
}

export async function artifactsOf(sources: Sources, record: BuildRecord, base: string): Promise<Artifact[]> {
  return (await downloadsOf(sources, record)).map(({ name, format, book, tree, previewPath }) => ({
    name,
    format,
    book,
    files: tree.size,
    bytes: treeBytes(tree),
    url: `${base}/api/builds/${record.id}/artifacts/${encodeURIComponent(name)}`,
    previewUrl: previewPath && base + previewPath,
  }));
}
