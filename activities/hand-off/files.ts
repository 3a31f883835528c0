import { readFileSync } from "node:fs";
import { parseXml, type XmlElement } from "../../content/xml/index.ts";
import { parseElements } from "../../content/xml/parse.ts";

/** The files of a step's output or of one of its inputs. Rules share what was parsed, and must not change it. */
export class Files {
  readonly #places: ReadonlyMap<string, string>;
  readonly #parsed = new Map<string, unknown>();

  /** `places` maps each file's name to where it is on the disk. */
  constructor(places: ReadonlyMap<string, string>) {
    this.#places = places;
  }

  list(): string[] {
    return [...this.#places.keys()];
  }

  has(file: string): boolean {
    return this.#places.has(file);
  }

  read(file: string): Buffer {
    const place = this.#places.get(file);
    if (!place) throw new Error(`There is no file ${file}.`);
    return readFileSync(place);
  }

  xml(file: string): XmlElement {
    return this.once(`xml:${file}`, () => parseXml(this.read(file), file));
  }

  /** Quicker than `xml`, for a rule that reads no text. */
  elements(file: string): XmlElement {
    return this.once(`elements:${file}`, () => parseElements(this.read(file), file));
  }

  json<Shape>(file: string): Shape {
    return this.once(`json:${file}`, () => JSON.parse(this.read(file).toString()));
  }

  /** Keeps something that a rule works out for all the files, such as an index of their ids. */
  once<Value>(key: string, make: () => Value): Value {
    if (!this.#parsed.has(key)) this.#parsed.set(key, make());
    return this.#parsed.get(key) as Value;
  }
}
