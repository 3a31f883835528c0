import { randomUUID } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { forEach, SharedWork } from "../support/concurrency.ts";
import type { BlobCache } from "./blob-cache.ts";
import { hashFile, linkOrCopy, sha256 } from "./disk.ts";
import type { ObjectStore } from "./objects.ts";
import { pin } from "./pins.ts";
import { type Blob, decodeTree, encodeTree, type Tree } from "./tree.ts";

const TRANSFERS = 16;
const TREES_IN_MEMORY = 64;

/** A blob or a tree that neither the store nor this machine has whole. Only running its step again can bring it back. */
export class LostArtifact extends Error {
  override name = "LostArtifact";

  constructor(readonly hash: string) {
    super(`The store has lost ${hash}, or holds it damaged.`);
  }
}

/** A build that uses trees, and pins them so that `gc` leaves them alone. */
export interface PinOwner {
  owner: string;
  /** The blobs that it has seen in the store, which need not be asked for again. */
  known: Set<string>;
}

export function newPinOwner(owner: string): PinOwner {
  return { owner, known: new Set() };
}

export function blobKey(hash: string): string {
  return `blobs/${hash.slice(0, 2)}/${hash}`;
}

export function treeKey(digest: string): string {
  return `trees/${digest}.json`;
}

/** Trees and their blobs, in the store and in this machine's cache. */
export class Artifacts {
  readonly #trees = new Map<string, Tree>();
  readonly #downloads = new SharedWork<void>();
  readonly #uploads = new SharedWork<void>();

  constructor(
    private readonly objects: ObjectStore,
    readonly cache: BlobCache,
  ) {}

  async tree(digest: string): Promise<Tree> {
    return this.#trees.get(digest) ?? this.#storedTree(digest);
  }

  /** Stores a tree whose blobs are in the cache or the store, and returns its digest. */
  async save(tree: Tree, pinOwner: PinOwner = newPinOwner(`source-${randomUUID()}`)): Promise<string> {
    const text = encodeTree(tree);
    const digest = sha256(text);
    // gc needs the listing to know what the pin holds, and a sweep that began before the pin may have taken it.
    for (let tries = 0; tries < 3; tries++) {
      await this.objects.put(treeKey(digest), text, "application/json");
      await pin(this.objects, pinOwner.owner, digest);
      if ((await this.objects.sizes([treeKey(digest)])).size > 0) break;
    }
    await forEach(await this.#absent(tree, pinOwner.known), TRANSFERS, async ({ hash }) => {
      await this.#uploads.run(hash, async () => {
        if (pinOwner.known.has(hash)) return;
        if (!this.cache.has(hash)) throw new LostArtifact(hash);
        await this.objects.putBlob(blobKey(hash), this.cache.path(hash), hash);
      });
      pinOwner.known.add(hash);
    });
    this.#keep(digest, tree);
    return digest;
  }

  /** Whether the store has the tree and all its blobs, which it then keeps for as long as the owner's build is kept. */
  async hold(digest: string, pinOwner: PinOwner): Promise<boolean> {
    await pin(this.objects, pinOwner.owner, digest);
    try {
      return (await this.#absent(await this.#storedTree(digest), pinOwner.known)).length === 0;
    } catch (error) {
      if (error instanceof LostArtifact) return false;
      throw error;
    }
  }

  /** Brings a tree's blobs to this machine, and says whether each has the content that its name promises. */
  async verify(digest: string, pinOwner: PinOwner): Promise<boolean> {
    let whole = true;
    await forEach((await this.tree(digest)).values(), TRANSFERS, async ({ hash }) => {
      await this.local(hash).catch((error) => {
        if (!(error instanceof LostArtifact)) throw error;
        pinOwner.known.delete(hash);
        whole = false;
      });
    });
    return whole;
  }

  /** The sizes of those blobs that the store has, by their hashes. */
  async sizesOf(hashes: readonly string[]): Promise<Map<string, number>> {
    return new Map([...(await this.objects.sizes(hashes.map(blobKey)))].map(([key, size]) => [key.slice(-64), size]));
  }

  /** The path of a blob on this machine. The file must not be changed. */
  async local(hash: string): Promise<string> {
    if (!this.cache.has(hash)) await this.#downloads.run(hash, () => this.#download(hash));
    return this.cache.path(hash);
  }

  async read(hash: string): Promise<Buffer> {
    return readFileSync(await this.local(hash));
  }

  /** Has all of a tree's blobs in this machine's cache. */
  async bring(tree: Tree): Promise<void> {
    await forEach(tree.values(), TRANSFERS, ({ hash }) => this.local(hash));
  }

  /** Lays a tree out in a folder, by hard link. The files must not be changed. */
  async stage(tree: Tree, folder: string): Promise<void> {
    await forEach(tree, TRANSFERS, async ([path, { hash }]) => linkOrCopy(await this.local(hash), `${folder}/${path}`));
  }

  async #storedTree(digest: string): Promise<Tree> {
    const data = await this.objects.get(treeKey(digest));
    if (!data || sha256(data) !== digest) throw new LostArtifact(digest);
    return this.#keep(digest, this.#trees.get(digest) ?? decodeTree(data.toString()));
  }

  #keep(digest: string, tree: Tree): Tree {
    this.#trees.delete(digest);
    const [oldest = ""] = this.#trees.set(digest, tree).keys();
    if (this.#trees.size > TREES_IN_MEMORY) this.#trees.delete(oldest);
    return tree;
  }

  async #absent(tree: Tree, known: Set<string>): Promise<Blob[]> {
    const open = new Map(
      [...tree.values()].filter(({ hash }) => !known.has(hash)).map((blob) => [blobKey(blob.hash), blob]),
    );
    const sizes = await this.objects.sizes([...open.keys()]);
    for (const [key, { hash, size }] of open) if (sizes.get(key) === size) known.add(hash);
    return [...open.values()].filter(({ hash }) => !known.has(hash));
  }

  async #download(hash: string): Promise<void> {
    const file = join(this.cache.folder, `${randomUUID()}.tmp`);
    try {
      if (!(await this.objects.getFile(blobKey(hash), file))) throw new LostArtifact(hash);
      if (hashFile(file).hash === hash) return this.cache.adopt(hash, file);
      // With the damaged blob gone, the cache entries that name it no longer count.
      await this.objects.delete([blobKey(hash)]);
      throw new LostArtifact(hash);
    } finally {
      rmSync(file, { force: true });
    }
  }
}
