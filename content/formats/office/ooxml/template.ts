import { posix } from "node:path";
import { unzipSync } from "fflate";
import { BookError } from "../../../diagnostics/index.ts";
import { baseLanguage } from "../../../languages/index.ts";
import { decodeXml, parseXml, type XmlElement, XmlError } from "../../../xml/index.ts";
import { templateUnusable } from "../problems.ts";
import { type OfficePackage, type Relationship, relationshipsPart } from "./package.ts";

export interface TemplateFile {
  /** Its path in the repository, for messages. */
  file: string;
  bytes: Uint8Array;
}

const MAX_UNPACKED_MB = 100;
const ENDINGS = { Word: /\.do[ct]x$/i, PowerPoint: /\.p[po]tx$/i };
const ROOTS = { Word: "document", PowerPoint: "presentation" };

type Program = keyof typeof ROOTS;

/** Which of the files in `templates/` a book takes: the one named after it, else after its language, else `default`. */
export function chooseTemplate(
  files: readonly string[],
  program: Program,
  { slug, language }: { slug: string; language: string },
): string | undefined {
  const named = (name: string): string[] =>
    files.filter((file) => {
      const stem = posix.basename(file).replace(ENDINGS[program], "");
      return ENDINGS[program].test(file) && stem.toLowerCase() === name.toLowerCase();
    });
  return [slug, language.replaceAll("_", "-"), baseLanguage(language), "default"].flatMap(named)[0];
}

/** A document or presentation whose look is taken over. Whatever is wrong with it is thrown as a `BookError`. */
export class Template {
  /** The name of the part that the program opens first. */
  readonly main: string;
  readonly #parts: Map<string, Uint8Array>;
  readonly #trees = new Map<string, XmlElement>();

  constructor(
    private readonly source: TemplateFile,
    private readonly program: Program,
  ) {
    this.#parts = this.#unpack();
    const main = this.#parts.has(relationshipsPart("")) && this.related("", "officeDocument")[0];
    this.main = main ? main.part : this.refuse("it is not an Office file");
    const root = this.xml(this.main);
    if (root.name !== ROOTS[program]) this.refuse("it is a file of another program");
    if (root.ns.includes("purl.oclc.org")) this.refuse('it is saved as "Strict Open XML"');
  }

  refuse(reason: string): never {
    throw new BookError(templateUnusable({ file: this.source.file }, { program: this.program, reason }));
  }

  /** Without its XML declaration. */
  text(part: string): string {
    this.xml(part);
    return decodeXml(this.#bytes(part), part).replace(/^\s*<\?xml\s.*?\?>\s*/s, "");
  }

  xml(part: string): XmlElement {
    try {
      const tree = this.#trees.get(part) ?? parseXml(this.#bytes(part), part);
      this.#trees.set(part, tree);
      return tree;
    } catch (error) {
      if (error instanceof XmlError) this.refuse(`its part ${part} is damaged`);
      throw error;
    }
  }

  /** The parts that a part refers to, or only those of one type, such as `theme`. */
  related(from: string, type?: string): { id: string; part: string }[] {
    return this.#relationships(from)
      .filter((entry) => !entry.external && (type === undefined || entry.type.endsWith(`/${type}`)))
      .map(({ id, target }) => ({ id, part: posix.resolve(`/${posix.dirname(from)}`, target).slice(1) }));
  }

  /** Copies a part with all that it refers to. `xml` takes the place of its own content. */
  copy(part: string, file: OfficePackage, xml?: string): string {
    if (file.has(part)) return part;
    const type = this.#typeOf(part);
    file.put(part, type, xml ?? (/\.xml$/i.test(part) ? this.text(part) : this.#bytes(part)));
    for (const entry of this.#relationships(part)) file.from(part).keep(entry);
    for (const other of this.related(part)) this.copy(other.part, file);
    return part;
  }

  #relationships(part: string): (Relationship & { id: string })[] {
    const list = relationshipsPart(part);
    return (this.#parts.has(list) ? this.xml(list).elements() : []).map((entry) => ({
      id: entry.attr("Id") ?? "",
      type: entry.attr("Type") ?? "",
      target: entry.attr("Target") ?? "",
      external: entry.attr("TargetMode") === "External",
    }));
  }

  #typeOf(part: string): string {
    const entries = this.xml("[Content_Types].xml").elements();
    const entry =
      entries.find((each) => each.attr("PartName") === `/${part}`) ??
      entries.find((each) => part.toLowerCase().endsWith(`.${each.attr("Extension")?.toLowerCase()}`));
    return entry?.attr("ContentType") ?? this.refuse(`its part ${part} has no content type`);
  }

  #bytes(part: string): Uint8Array {
    return this.#parts.get(part) ?? this.refuse(`its part ${part} is missing`);
  }

  #unpack(): Map<string, Uint8Array> {
    let room = MAX_UNPACKED_MB * 2 ** 20;
    let parts: Record<string, Uint8Array>;
    try {
      parts = unzipSync(this.source.bytes, {
        filter: ({ originalSize }) => {
          room -= originalSize;
          return room >= 0;
        },
      });
    } catch {
      this.refuse("it is damaged, has a password, or is not an Office file");
    }
    if (room < 0) this.refuse(`it holds more than ${MAX_UNPACKED_MB} MB`);
    return new Map(Object.entries(parts));
  }
}
