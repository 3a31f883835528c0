import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { parseXml, type XmlElement } from "../../content/xml/index.ts";

/** One of a step's inputs. It has been checked by the hand-off before it, so its shape can be trusted. */
export class InputFolder {
  constructor(readonly root: string) {}

  path(file: string): string {
    return join(this.root, file);
  }

  has(file: string): boolean {
    return existsSync(this.path(file));
  }

  /** The files in a folder and below it, sorted, as paths from the root. */
  list(folder = ""): string[] {
    if (!this.has(folder)) return [];
    return readdirSync(this.path(folder), { recursive: true, withFileTypes: true })
      .filter((entry) => !entry.isDirectory())
      .map((entry) => relative(this.root, join(entry.parentPath, entry.name)))
      .sort();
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
  readonly #made = new Set<string>();

  constructor(readonly root: string) {}

  write(file: string, data: string | Uint8Array): void {
    writeFileSync(this.#place(file), data);
  }

  json(file: string, value: unknown): void {
    this.write(file, JSON.stringify(value));
  }

  /** Hands an input file on, under any name. It is neither copied nor hashed again. */
  passOn(file: string, input: InputFolder, inputFile: string = file): void {
    const link = this.#place(file);
    symlinkSync(relative(dirname(link), input.path(inputFile)), link);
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
