import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parseXml, type XmlElement } from "../../content/xml/index.ts";
import { PASSED_ON_FILE, type PassedOn } from "../../schemas/step.ts";

/** One of a step's inputs. It has been checked by the hand-off before it, so its shape can be trusted. */
export class InputFolder {
  /** Of an input that is `namesOnly`. */
  readonly #names: Set<string> | undefined;
  #digests: Map<string, string> | undefined;

  constructor(readonly root: string) {
    this.#names = existsSync(`${root}.json`) ? new Set(JSON.parse(readFileSync(`${root}.json`, "utf8"))) : undefined;
  }

  path(file: string): string {
    return join(this.root, file);
  }

  has(file: string): boolean {
    return this.#names?.has(file) ?? existsSync(this.path(file));
  }

  /** The files in a folder and below it, sorted, as paths from the root. */
  list(folder = ""): string[] {
    const start = folder && `${folder}/`;
    if (this.#names) return [...this.#names].filter((name) => name.startsWith(start));
    const below = (path: string): string[] =>
      readdirSync(this.path(path), { withFileTypes: true }).flatMap((entry) =>
        entry.isDirectory() ? below(`${path}${entry.name}/`) : path + entry.name,
      );
    return this.has(folder) ? below(start).sort() : [];
  }

  /** Each file's SHA-256, for an input that asks for `digests`. */
  digests(): ReadonlyMap<string, string> {
    const list = `${this.root}.digests.json`;
    this.#digests ??= new Map(existsSync(list) ? Object.entries(JSON.parse(readFileSync(list, "utf8"))) : []);
    return this.#digests;
  }

  read(file: string): Buffer {
    return readFileSync(this.path(file));
  }

  text(file: string): string {
    return this.read(file).toString();
  }

  json<Shape>(file: string): Shape {
    return JSON.parse(this.text(file));
  }

  xml(file: string): XmlElement {
    return parseXml(this.read(file), file);
  }
}

export class OutputFolder {
  /** The files that were written, in turn. */
  readonly written: string[] = [];
  readonly #made = new Set<string>();
  readonly #passedOn: PassedOn = [];

  constructor(readonly root: string) {}

  write(file: string, data: string | Uint8Array): void {
    writeFileSync(this.#place(file), data);
    this.written.push(file);
  }

  json(file: string, value: unknown): void {
    this.write(file, JSON.stringify(value));
  }

  /** Whether a file that was written has this text in it. */
  holds(file: string, text: string): boolean {
    return readFileSync(join(this.root, file)).includes(text);
  }

  /** Hands an input file on, under any name. It is neither copied nor hashed again. */
  passOn(file: string, input: InputFolder, inputFile: string = file): void {
    this.#passedOn.push([file, basename(input.root), inputFile]);
  }

  /** For the end of the step. */
  close(): void {
    if (this.#passedOn.length > 0) this.json(PASSED_ON_FILE, this.#passedOn);
  }

  #place(file: string): string {
    const path = join(this.root, file);
    if (!path.startsWith(`${this.root}/`)) throw new Error(`The path "${file}" leaves the output folder.`);
    const folder = dirname(path);
    if (!this.#made.has(folder)) mkdirSync(folder, { recursive: true });
    this.#made.add(folder);
    return path;
  }
}
