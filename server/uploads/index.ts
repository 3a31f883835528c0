import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import pLimit from "p-limit";
import type { TreeSource } from "../../schemas/build.ts";
import type { Artifacts } from "../../store/artifacts.ts";
import { inFolder, sha256 } from "../../store/disk.ts";
import type { Blob, Tree } from "../../store/tree.ts";
import { UsageError } from "../../support/errors.ts";
import type { Service } from "../service.ts";
import { archiveKind } from "./archives.ts";
import { unpack } from "./unpack.ts";

const BOOK_LIST = "META-INF/books.xml";
const inTurn = pLimit(2);

function keep({ cache }: Artifacts, data: string | Buffer): Blob {
  const [hash, file] = [sha256(data), join(cache.folder, `${randomUUID()}.tmp`)];
  if (!cache.has(hash)) {
    inFolder(file, () => writeFileSync(file, data));
    cache.adopt(hash, file);
  }
  return { hash, size: Buffer.byteLength(data) };
}

/** The folder of the file with this name that is nearest to the top. A forge wraps a repository in a folder. */
function folderOf(files: Tree, name: RegExp): string | undefined {
  const found = [...files.keys()].filter((path) => name.test(path)).sort((a, b) => a.length - b.length);
  return found[0]?.replace(name, "$1");
}

function below(files: Tree, folder: string): [string, Blob][] {
  return [...files]
    .filter(([path]) => path.startsWith(folder))
    .map(([path, blob]) => [path.slice(folder.length), blob]);
}

async function repositoryIn({ store: { artifacts }, settings, bookAround }: Service, data: Buffer): Promise<Tree> {
  const around = (page: Buffer): [string, Blob][] =>
    [...bookAround(page)].map(([path, text]) => [path, keep(artifacts, text)]);
  if (!archiveKind(data)) return new Map(around(data));
  const files = await unpack(data, artifacts.cache, settings.limits);
  const root = folderOf(files, /(^|\/)META-INF\/books\.xml$/);
  if (root !== undefined) return new Map(below(files, root));

  const [page, ...others] = [...files].filter(([path]) => path.endsWith(".cnxml"));
  if (!page || others.length > 0)
    throw new UsageError(`The archive holds neither ${BOOK_LIST} nor one single CNXML page.`);
  const book = around(await artifacts.read(page[1].hash));
  const folder = book.find(([path]) => path.endsWith("/index.cnxml"))?.[0].replace(/[^/]+$/, "");
  const beside = below(files, page[0].replace(/[^/]+$/, "")).filter(([path]) => !path.endsWith(".cnxml"));
  return new Map([...beside.map(([path, blob]): [string, Blob] => [folder + path, blob]), ...book]);
}

/** Puts an archive of a repository, or a page with or without its pictures, into the store as a build's source. */
export function storeUpload(service: Service, data: Buffer, name: string): Promise<TreeSource> {
  if (data.length === 0) throw new UsageError("The upload is empty.");
  return inTurn(async () => ({
    kind: "tree",
    name,
    tree: await service.store.artifacts.save(await repositoryIn(service, data)),
  }));
}
