import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parseXml, type XmlElement } from "../../content/xml/index.ts";
import { PASSED_ON_FILE, type PassedOn } from "../../schemas/step.ts";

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
    const start = folder && `${folder}/`;
    if (existsSync(`${this.root}.json`)) {
      const names: string[] = JSON.parse(readFileSync(`${this.root}.json`, "utf8"));
      return names.filter((name) => name.startsWith(start));
    }
    const below = (path: string): string[] =>
      readdirSync(this.path(path), { withFileTypes: true }).flatMap((entry) =>
        entry.isDirectory() ? below(`${path}${entry.name}/`) : path + entry.name,
      );
    return this.has(folder) ? below(start).sort() : [];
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
  readonly #passedOn: PassedOn = [];

  constructor(readonly root: string) {}

  write(file: string, data: string | Uint8Array): void {
    writeFileSync(this.#place(file), data);
  }

  json(file: string, value: unknown): void {
    this.write(file, JSON.stringify(value));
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
