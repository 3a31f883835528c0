import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { guardedRequest } from "../support/network.ts";
import { walkRepository } from "./walk.ts";

interface Server {
  url: string;
  trusted?: boolean;
  authorization?: string;
  allowPrivateHosts: readonly string[];
}

interface Pointer {
  file: string;
  oid: string;
  size: number;
}

interface BatchReply {
  objects?: { oid: string; actions?: { download?: { href: string; header?: Record<string, string> } } }[];
}

const POINTER = /^version https:\/\/git-lfs\S+\noid sha256:([0-9a-f]{64})\nsize (\d+)\n$/;
const MEDIA_TYPE = "application/vnd.git-lfs+json";
const LARGEST_BYTES = 400_000_000;
const BATCH = 100;

/**
 * Replaces Git LFS pointers with their files, from the repository's own server. git-lfs would take its address from a
 * file of the book's. A file that the server does not give stays a pointer, which the authors' checks then name.
 */
export async function fetchLargeFiles(folder: string, server: Server): Promise<void> {
  const files = [...new Set(walkRepository(folder).files.values())];
  if (!files.some((file) => basename(file) === ".gitattributes" && readFileSync(file, "utf8").includes("filter=lfs")))
    return;
  const pointers = files.flatMap((file): Pointer[] => {
    const [, oid, size] = pointerIn(file) ?? [];
    return oid && Number(size) <= LARGEST_BYTES ? [{ file, oid, size: Number(size) }] : [];
  });
  if (/^(file:|\/)/.test(server.url)) return copyLocal(pointers, server.url);
  if (!/^https?:/.test(server.url)) return;
  for (let at = 0; at < pointers.length; at += BATCH) await download(pointers.slice(at, at + BATCH), server);
}

function pointerIn(file: string): RegExpExecArray | null {
  return (statSync(file, { throwIfNoEntry: false })?.size ?? 200) < 200
    ? POINTER.exec(readFileSync(file, "utf8"))
    : null;
}

export function isPointer(file: string): boolean {
  return pointerIn(file) !== null;
}

function fill({ file, oid }: Pointer, data: Buffer): void {
  if (createHash("sha256").update(data).digest("hex") === oid) writeFileSync(file, data);
}

function copyLocal(pointers: Pointer[], url: string): void {
  const root = url.startsWith("file:") ? fileURLToPath(url) : url;
  for (const pointer of pointers) {
    const path = join("lfs/objects", pointer.oid.slice(0, 2), pointer.oid.slice(2, 4), pointer.oid);
    const found = [join(root, ".git", path), join(root, path)].find(existsSync);
    if (found) fill(pointer, readFileSync(found));
  }
}

async function download(pointers: Pointer[], server: Server): Promise<void> {
  const { url, trusted, authorization } = server;
  const allowPrivateHosts = [...server.allowPrivateHosts, ...(trusted ? [new URL(url).host] : [])];
  const credentials: Record<string, string> = authorization ? { authorization } : {};
  const reply = await guardedRequest(`${url.replace(/(\.git)?\/?$/, ".git")}/info/lfs/objects/batch`, {
    allowPrivateHosts,
    method: "POST",
    headers: { accept: MEDIA_TYPE, "content-type": MEDIA_TYPE, ...credentials },
    body: JSON.stringify({ operation: "download", objects: pointers.map(({ oid, size }) => ({ oid, size })) }),
  });
  if (!answered(reply.status)) return;
  const { objects = [] }: BatchReply = JSON.parse(reply.body.toString());
  const queue = pointers.values();
  const work = async (): Promise<void> => {
    for (const pointer of queue) {
      const action = objects.find(({ oid }) => oid === pointer.oid)?.actions?.download;
      if (!action) continue;
      const headers = action.header ?? (new URL(action.href).origin === new URL(url).origin ? credentials : {});
      const file = await guardedRequest(action.href, {
        allowPrivateHosts,
        headers,
        maxBytes: pointer.size + 10_000,
        timeoutSeconds: 600,
      });
      if (answered(file.status)) fill(pointer, file.body);
    }
  };
  await Promise.all([work(), work(), work(), work()]);
}

function answered(status: number): boolean {
  if (status >= 500 || status === 429) throw new Error(`The Git LFS server answered ${status}.`);
  if (status !== 200) console.log(`The Git LFS server answered ${status}.`);
  return status === 200;
}
