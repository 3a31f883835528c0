import { sha256 } from "./disk.ts";

export interface Blob {
  /** SHA-256, in hex. */
  hash: string;
  size: number;
}

/** An artifact: the content of each file, by its path. */
export type Tree = ReadonlyMap<string, Blob>;

const encoded = new WeakMap<Tree, string>();

/** The stored form, whose SHA-256 is the tree's digest. The tree must not be changed afterwards. */
export function encodeTree(tree: Tree): string {
  const rows = (): unknown[] =>
    [...tree.keys()].sort().map((path) => [path, tree.get(path)?.hash, tree.get(path)?.size]);
  const text = encoded.get(tree) ?? JSON.stringify({ files: rows() });
  encoded.set(tree, text);
  return text;
}

export function decodeTree(text: string): Tree {
  const { files }: { files: [string, string, number][] } = JSON.parse(text);
  for (const [path] of files) {
    // Paths are joined to folders on every machine that reads the store.
    if (/^\/|(^|\/)\.\.(\/|$)/.test(path)) throw new Error(`A stored tree holds the path "${path}", which leaves it.`);
  }
  return new Map(files.map(([path, hash, size]) => [path, { hash, size }]));
}

export function treeDigest(tree: Tree): string {
  return sha256(encodeTree(tree));
}

export function treeBytes(tree: Tree): number {
  return [...tree.values()].reduce((bytes, { size }) => bytes + size, 0);
}

export function changedPaths(before: Tree, after: Tree): string[] {
  const paths = new Set([...after.keys(), ...before.keys()]);
  return [...paths].filter((path) => before.get(path)?.hash !== after.get(path)?.hash).sort();
}
