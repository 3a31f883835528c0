import { lstatSync, readdirSync, readlinkSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { hashFile } from "../store/disk.ts";
import type { Blob, Tree } from "../store/tree.ts";

export const REPORT_FILE = ".report.json";
const LIMITS = { files: 1_000_000, bytes: 50_000_000_000 };

export interface Collected {
  tree: Map<string, Blob>;
  /** Where each file's content is on the disk: in `out`, or in `in` for one that was handed on. */
  places: Map<string, string>;
  refused: { file: string; reason: string }[];
}

/** Lists and hashes what a step wrote. No link is followed: one may only name a file of the step's own inputs. */
export function collectOutput(folder: string, inputs: Readonly<Record<string, Tree>>): Collected {
  const collected: Collected = { tree: new Map(), places: new Map(), refused: [] };
  const out = join(folder, "out");
  let bytes = 0;

  function handedOn(link: string): [string, Blob] | undefined {
    const target = resolve(dirname(link), readlinkSync(link).replace(/^\/step\//, `${folder}/`));
    const [top, name = "", ...path] = relative(folder, target).split("/");
    const blob = top === "in" && Object.hasOwn(inputs, name) && inputs[name]?.get(path.join("/"));
    return blob ? [target, blob] : undefined;
  }

  function take(file: string, isLink: boolean): string | undefined {
    const path = join(out, file);
    if (/\p{Cc}|\uFFFD/u.test(file)) return "Its name holds a control character, or is not UTF-8.";
    if (!isLink) bytes += lstatSync(path).size;
    if (bytes > LIMITS.bytes) return `The output is larger than ${LIMITS.bytes / 1e9} GB.`;
    if (collected.tree.size >= LIMITS.files) return `The output has more than ${LIMITS.files} files.`;
    const [place, blob] = isLink ? (handedOn(path) ?? []) : [path, hashFile(path)];
    if (!place || !blob) return "It is a symbolic link to something other than a file of the step's inputs.";
    collected.tree.set(file, blob);
    collected.places.set(file, place);
    return undefined;
  }

  function walk(below: string): void {
    for (const entry of readdirSync(join(out, below), { withFileTypes: true })) {
      const file = below + entry.name;
      if (file === REPORT_FILE || collected.refused.length >= 20) continue;
      if (entry.isDirectory()) {
        walk(`${file}/`);
        continue;
      }
      const plain = entry.isFile() || entry.isSymbolicLink();
      const reason = plain ? take(file, entry.isSymbolicLink()) : "It is a device, a pipe or a socket.";
      if (reason) collected.refused.push({ file, reason });
    }
  }

  walk("");
  return collected;
}
