import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { PASSED_ON_FILE, type PassedOn } from "../../schemas/step.ts";
import { hashFile } from "../../store/disk.ts";
import type { Blob, Tree } from "../../store/tree.ts";

export const REPORT_FILE = ".report.json";
const LIMITS = { files: 1_000_000, bytes: 50_000_000_000, listBytes: 200_000_000, refusals: 20 };

export interface Collected {
  tree: Map<string, Blob>;
  /** The files that the step wrote itself. It handed the others on from its inputs. */
  written: string[];
  refused: { file: string; reason: string }[];
}

/** Lists and hashes what a step wrote. No link is followed: one may only name a file of the step's own inputs. */
export function collectOutput(folder: string, inputs: Readonly<Record<string, Tree>>): Collected {
  const collector = new Collector(folder, inputs);
  collector.walk("");
  collector.takePassedOn();
  const { tree, written, refused } = collector;
  return { tree, written, refused };
}

class Collector implements Collected {
  readonly tree = new Map<string, Blob>();
  readonly written: string[] = [];
  readonly refused: Collected["refused"] = [];
  readonly #folders = new Set<string>();
  #bytes = 0;

  constructor(
    private readonly folder: string,
    private readonly inputs: Readonly<Record<string, Tree>>,
  ) {}

  walk(below: string): void {
    for (const entry of readdirSync(join(this.folder, "out", below), { withFileTypes: true })) {
      const file = below + entry.name;
      if (file === REPORT_FILE || file === PASSED_ON_FILE || this.refused.length >= LIMITS.refusals) continue;
      if (entry.isDirectory()) this.walk(`${file}/`);
      else if (entry.isFile()) this.#refuse(file, this.#nameFault(file) ?? this.#takeFile(file));
      else if (entry.isSymbolicLink()) this.#refuse(file, this.#nameFault(file) ?? this.#takeLink(file));
      else this.#refuse(file, "It is a device, a pipe or a socket.");
    }
  }

  takePassedOn(): void {
    const list = this.#passedOn();
    if (!list)
      this.#refuse(PASSED_ON_FILE, "It must be a plain file with a JSON list of [file, input, file of that input].");
    for (const [file, input, inputFile] of list ?? []) {
      if (this.refused.length >= LIMITS.refusals) return;
      const missing = `It is handed on from ${input}/${inputFile}, which is no file of the step's inputs.`;
      this.#refuse(file, this.#nameFault(file) ?? (this.#handOn(file, input, inputFile) ? undefined : missing));
    }
  }

  #passedOn(): PassedOn | undefined {
    const path = join(this.folder, "out", PASSED_ON_FILE);
    const found = lstatSync(path, { throwIfNoEntry: false });
    if (!found) return [];
    if (!found.isFile() || found.size > LIMITS.listBytes) return undefined;
    try {
      const list: PassedOn = JSON.parse(readFileSync(path, "utf8"));
      return list.every((entry) => entry.length === 3 && entry.every((part) => typeof part === "string"))
        ? list
        : undefined;
    } catch {
      return undefined;
    }
  }

  #refuse(file: string, reason: string | undefined): void {
    if (reason) this.refused.push({ file, reason });
  }

  #nameFault(file: string): string | undefined {
    if (/[\p{Cc}\p{Cs}\uFFFD]/u.test(file)) return "Its name holds a control character, or is not UTF-8.";
    if (/(?:^|\/)\.{0,2}(?:\/|$)/.test(file)) return "Its name is no path below the output folder.";
    if (this.tree.size >= LIMITS.files) return `The output has more than ${LIMITS.files} files.`;
    if (this.tree.has(file) || this.#folders.has(file)) return "Another file or a folder has its name.";
    for (let folder = dirname(file); folder !== "." && !this.#folders.has(folder); folder = dirname(folder)) {
      if (this.tree.has(folder)) return `It lies in ${folder}, which is a file.`;
      this.#folders.add(folder);
    }
    return undefined;
  }

  #takeFile(file: string): string | undefined {
    const path = `${this.folder}/out/${file}`;
    this.#bytes += lstatSync(path).size;
    if (this.#bytes > LIMITS.bytes) return `The output is larger than ${LIMITS.bytes / 1e9} GB.`;
    this.tree.set(file, hashFile(path));
    this.written.push(file);
    return undefined;
  }

  #takeLink(file: string): string | undefined {
    const link = join(this.folder, "out", file);
    const target = resolve(dirname(link), readlinkSync(link).replace(/^\/step\//, `${this.folder}/`));
    const [top, input = "", ...path] = relative(this.folder, target).split("/");
    if (top === "in" && this.#handOn(file, input, path.join("/"))) return undefined;
    return "It is a symbolic link to something other than a file of the step's inputs.";
  }

  #handOn(file: string, input: string, inputFile: string): boolean {
    const blob = Object.hasOwn(this.inputs, input) && this.inputs[input]?.get(inputFile);
    if (blob) this.tree.set(file, blob);
    return Boolean(blob);
  }
}
