import { readFileSync } from "node:fs";
import { parseXml, type XmlElement } from "../../content/xml/index.ts";
import { skim, type Wanted } from "../../content/xml/sparse.ts";

/** All that the rules for books and their pages look at. */
const LANDMARKS: Wanted = {
  elements: ["a"],
  attributes: ["id", "data-type"],
  within: (element) => element.parent !== undefined,
};
const SOURCE: Wanted = {
  attributes: ["src", "resource"],
  within: (element, inherited) => inherited || (element.name === "content" && !element.parent?.parent),
};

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

  /** For files in the blob cache, where the same content has the same place. */
  isAsIn(other: Files, file: string): boolean {
    return this.#places.get(file) === other.#places.get(file);
  }

  read(file: string): Buffer {
    const place = this.#places.get(file);
    if (!place) throw new Error(`There is no file ${file}.`);
    return readFileSync(place);
  }

  xml(file: string): XmlElement {
    return this.once(`xml:${file}`, () => parseXml(this.read(file), file));
  }

  /** As strict as `xml` and quicker. It has the root's children, links, all with an id or a type, and their ancestors. */
  elements(file: string): XmlElement {
    return this.once(`elements:${file}`, () => skim(this.read(file), file, LANDMARKS));
  }

  /** The same for a page or a collection: all but its content is whole, and of that it has what names a file. */
  source(file: string): XmlElement {
    return this.once(`source:${file}`, () => skim(this.read(file), file, SOURCE));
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
