import { randomUUID } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { forEach, SharedWork } from "../support/concurrency.ts";
import type { BlobCache } from "./blob-cache.ts";
import { hashFile, linkOrCopy, sha256 } from "./disk.ts";
import { blobKey } from "./keys.ts";
import type { ObjectStore } from "./objects.ts";
import { existing, type Places, writePacks } from "./pack-index.ts";
import { FEWEST_PACKED, Packs } from "./packs.ts";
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
  /** The blobs that it has seen in the store outside packs, which need not be asked for again. */
  known: Set<string>;
  /** The blobs that it has found whole in this machine's cache. One that a step is to read is looked at again. */
  here: Set<string>;
}

export function newPinOwner(owner: string): PinOwner {
  return { owner, known: new Set(), here: new Set() };
}

export function treeKey(digest: string): string {
  return `trees/${digest}.json`;
}

/** Trees and their blobs, in the store and in this machine's cache. */
export class Artifacts {
  readonly #trees = new Map<string, Tree>();
  readonly #downloads = new SharedWork<void>();
  readonly #uploads = new SharedWork<void>();
  readonly #packs: Packs | undefined;

  constructor(
    private readonly objects: ObjectStore,
    readonly cache: BlobCache,
  ) {
    this.#packs = objects.getPart && new Packs(objects);
  }

  async tree(digest: string): Promise<Tree> {
    const tree = this.#trees.get(digest) ?? (await this.#storedTree(digest));
    await this.#packsOf(tree)?.learn(digest);
    return tree;
  }

  /** Stores a tree whose blobs are in the cache or the store, and returns its digest. */
  async save(tree: Tree, pinOwner: PinOwner = newPinOwner(`source-${randomUUID()}`)): Promise<string> {
    const text = encodeTree(tree);
    const digest = sha256(text);
    const blobs = [...new Map(Array.from(tree.values(), (blob) => [blob.hash, blob])).values()];
    // gc needs the listing to know what the pin holds, and a sweep that began before the pin may have taken it.
    for (let tries = 0; tries < 3; tries++) {
      await this.objects.put(treeKey(digest), text, "application/json");
      await pin(this.objects, pinOwner.owner, digest);
      if ((await this.objects.sizes([treeKey(digest)])).size > 0) break;
    }
    const packed = await this.#pack(digest, tree, blobs, pinOwner);
    const loose = blobs.filter(({ hash }) => !packed.has(hash));
    await forEach(await this.#absent(loose, pinOwner.known), TRANSFERS, async ({ hash }) => {
      await this.#uploads.run(hash, async () => {
        if (!pinOwner.known.has(hash)) await this.objects.putFile(blobKey(hash), await this.local(hash));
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
      const tree = await this.#storedTree(digest);
      const packed = await this.#packsOf(tree)?.current(digest);
      const loose = [...tree.values()].filter(({ hash }) => !packed?.has(hash));
      return (await this.#absent(loose, pinOwner.known)).length === 0;
    } catch (error) {
      if (error instanceof LostArtifact) return false;
      throw error;
    }
  }

  /** Brings a tree's blobs to this machine, and says whether each has the content that its name promises. */
  async verify(digest: string, pinOwner: PinOwner): Promise<boolean> {
    let whole = true;
    await this.bring(await this.tree(digest), (hash) => {
      pinOwner.known.delete(hash);
      whole = false;
    });
    return whole;
  }

  /** The sizes of those blobs that the store has outside packs, by their hashes. */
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

  /** Has all of a tree's blobs in this machine's cache. Without `onLoss`, one that is lost throws. */
  async bring(tree: Tree, onLoss?: (hash: string) => void): Promise<void> {
    const absent = new Set<string>();
    await forEach(tree.values(), 1, ({ hash }) => this.cache.has(hash) || absent.add(hash));
    await forEach(this.#packs?.byPack(absent) ?? [], 4, (hashes) => this.#unpack(hashes));
    await forEach(absent, TRANSFERS, (hash) =>
      this.local(hash).catch((error) =>
        onLoss && error instanceof LostArtifact ? onLoss(hash) : Promise.reject(error),
      ),
    );
  }

  /** Lays a tree out in a folder, by hard link. The files must not be changed. */
  async stage(tree: Tree, folder: string): Promise<void> {
    await this.bring(tree);
    await forEach(tree, 1, ([path, { hash }]) => linkOrCopy(this.cache.path(hash), `${folder}/${path}`));
  }

  #packsOf(tree: Tree): Packs | undefined {
    return tree.size >= FEWEST_PACKED ? this.#packs : undefined;
  }

  /** Packs the new small blobs of a pinned tree, and gives the places of all that are then in packs. */
  async #pack(digest: string, tree: Tree, blobs: Blob[], { owner, known }: PinOwner): Promise<Places> {
    const packs = this.#packsOf(tree);
    if (!packs) return new Map();
    const { kept, added } = await packs.plan(
      digest,
      blobs,
      blobs.filter(({ hash }) => !known.has(hash)),
    );
    // A sweep that read the pin before the index may be taking a pack that the index names.
    await pin(this.objects, owner, digest);
    await writePacks(this.objects, added, (hash) => this.read(hash));
    const places = new Map([...(await existing(this.objects, kept)), ...added]);
    packs.remember(digest, places);
    return places;
  }

  async #unpack(hashes: string[]): Promise<void> {
    for (const data of (await this.#packs?.read(hashes))?.values() ?? []) this.cache.add(data);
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

  async #absent(blobs: Blob[], known: Set<string>): Promise<Blob[]> {
    const open = new Map(blobs.filter(({ hash }) => !known.has(hash)).map((blob) => [blobKey(blob.hash), blob]));
    const sizes = await this.objects.sizes([...open.keys()]);
    for (const [key, { hash, size }] of open) if (sizes.get(key) === size) known.add(hash);
    return [...open.values()].filter(({ hash }) => !known.has(hash));
  }

  async #download(hash: string): Promise<void> {
    if (this.#packs?.placeOf(hash)) await this.#unpack([hash]);
    if (this.cache.has(hash)) return;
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
