import type { BookReleases, Release } from "../../schemas/release.ts";
import type { BookMetadata } from "../../schemas/web.ts";
import type { Artifacts } from "../../store/artifacts.ts";
import { getJson, type ObjectStore } from "../../store/objects.ts";
import { readLedger } from "../../store/published.ts";
import { type Blob, type Tree, treeDigest } from "../../store/tree.ts";
import { forEach } from "../../support/concurrency.ts";
import { VERSIONED } from "./ownership.ts";
import type { Edition } from "./plan.ts";
import { redirectFiles } from "./redirects.ts";

/** In a release's tree, the book's title and table of contents. It is not published. */
const METADATA = ".metadata.json";

const formatOf = (path: string): string => path.slice(0, path.indexOf("/"));

/** Makes a release of files that are in the store or in this machine's cache. */
export async function newRelease(
  artifacts: Artifacts,
  files: Tree,
  metadata: BookMetadata | undefined,
  facts: Omit<Release, "id" | "tree" | "formats">,
): Promise<Release> {
  const all = new Map(files);
  if (metadata) all.set(METADATA, artifacts.cache.add(JSON.stringify(metadata)));
  const formats = [...new Set([...all.keys()].map(formatOf))].filter((format) => format && !format.startsWith("."));
  const id = `${facts.revision.commit.slice(0, 7)}-${treeDigest(all).slice(0, 6)}`;
  const named = metadata && { title: metadata.title, uuid: metadata.id };
  return { ...facts, ...named, id, formats: formats.sort(), tree: await artifacts.save(all) };
}

export async function metadataOf(artifacts: Artifacts, { tree }: Release): Promise<BookMetadata | undefined> {
  const blob = (await artifacts.tree(tree)).get(METADATA);
  return blob && JSON.parse(String(await artifacts.read(blob.hash)));
}

/** A release with those of `formats` that it lacks taken from another, so that it is complete. */
export async function completed(
  artifacts: Artifacts,
  release: Release,
  from: Release | undefined,
  formats: string[] = [],
): Promise<Release> {
  // The web archive's names hold its version, so an earlier one stays in any case.
  const lacking = formats.filter(
    (format) => format !== "web" && !release.formats.includes(format) && from?.formats.includes(format),
  );
  if (!from || lacking.length === 0) return release;
  const taken = [...(await artifacts.tree(from.tree))].filter(([path]) => lacking.includes(formatOf(path)));
  return newRelease(artifacts, new Map([...(await artifacts.tree(release.tree)), ...taken]), undefined, release);
}

/** What a place holds when a release is live in it: the release's files, and the redirects from earlier addresses. */
export async function editionOf(artifacts: Artifacts, release: Release, { addresses }: BookReleases): Promise<Edition> {
  const files = new Map(await artifacts.tree(release.tree));
  files.delete(METADATA);
  const metadata = await metadataOf(artifacts, release);
  const redirects = metadata ? redirectFiles(release.book, metadata, addresses, files) : {};
  for (const [path, text] of Object.entries(redirects))
    if (!files.has(path)) files.set(path, artifacts.cache.add(text));
  return { ...release, files };
}

/** What a place held before Nisaba kept releases of it. Files that the store has lost are read back from the place. */
export async function releaseInPlace(
  artifacts: Artifacts,
  place: ObjectStore,
  book: string,
): Promise<Release | undefined> {
  const { newest, repository, files: hashes } = await readLedger(place, book);
  if (!newest) return undefined;
  const files = new Map<string, Blob>();
  const sizes = await place.sizes(Object.keys(hashes));
  const stored = await artifacts.sizesOf(Object.values(hashes).filter(Boolean));
  await forEach(sizes, 16, async ([key, size]) => {
    const hash = hashes[key] ?? "";
    const blob = stored.get(hash) === size ? { hash, size } : artifacts.cache.add((await place.get(key)) ?? "");
    if (blob.hash === hash) files.set(key, blob);
  });
  const isContents = (key: string): boolean =>
    /^[^:]+\.json$/.test(key) && newest.commit.startsWith(VERSIONED.exec(key)?.[2] ?? "none");
  const contents = [...files.keys()].find(isContents);
  const metadata = contents ? await getJson<BookMetadata>(place, contents) : undefined;
  return newRelease(artifacts, files, metadata?.tree && metadata, { book, repository, revision: newest });
}
