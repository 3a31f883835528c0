import { posix } from "node:path";
import { unzipSync } from "fflate";
import { editsBetween } from "../../content/xml/edits.ts";
import { parseXml, type XmlElement } from "../../content/xml/index.ts";
import { membersOf, textIn, withTexts } from "../../support/zip.ts";
import type { Files } from "./files.ts";

const MARKUP = /\.(xml|rels|x?html|opf|ncx)$/;

/** A zip file of XML and pictures: an EPUB, a DOCX, a PPTX or a cartridge. Only the XML is unpacked. */
export class Archive {
  /** In the file's order. */
  readonly names = new Set<string>();
  readonly #markup: Record<string, Uint8Array>;

  constructor(bytes: Uint8Array) {
    this.#markup = unzipSync(bytes, {
      filter: ({ name }) => {
        if (this.names.has(name)) throw new Error(`It holds ${name} twice.`);
        this.names.add(name);
        return MARKUP.test(name);
      },
    });
  }

  /** The names of the XML files. */
  markup(): string[] {
    return Object.keys(this.#markup);
  }

  text(name: string): string {
    return new TextDecoder().decode(this.#markup[name]);
  }

  xml(name: string): XmlElement {
    const bytes = this.#markup[name];
    if (!bytes) throw new Error(`It lacks ${name}.`);
    return parseXml(bytes, name);
  }
}

export interface OfficeFile {
  names: ReadonlySet<string>;
  parts: ReadonlyMap<string, XmlElement>;
}

/** A DOCX or PPTX with its XML parsed. Rules run file by file, so only the last one is kept. */
export function officeFile(output: Files, file: string): OfficeFile {
  const last = output.once<{ file?: string; opened?: OfficeFile }>("office-file", () => ({}));
  if (last.file === file && last.opened) return last.opened;
  const archive = new Archive(output.read(file));
  last.opened = { names: archive.names, parts: new Map(archive.markup().map((name) => [name, archive.xml(name)])) };
  last.file = file;
  return last.opened;
}

/** The name in the archive that a relative address in the file `from` leads to. */
export function resolveIn(from: string, address: string): string {
  return address === "" ? from : posix.resolve("/", posix.dirname(from), decodeURIComponent(address)).slice(1);
}

/** For a rule that asks of a member's words only that there are some. */
export function isRestamped(file: string, now: Files, before: Files): boolean {
  return now.once(`restamped:${file}`, () => {
    try {
      const [bytes, earlier] = [now.read(file), before.read(file)];
      const known = membersOf(earlier);
      const changed = membersOf(bytes).filter(({ data }, at) => !known[at]?.data.equals(data));
      const texts = changed.map(({ name }) => [name, textIn(bytes, name) ?? ""] as const);
      const isReworded = ([name, text]: (typeof texts)[number]): boolean =>
        MARKUP.test(name) && editsBetween(Buffer.from(textIn(earlier, name) ?? ""), Buffer.from(text)) !== undefined;
      return changed.length < 10 && texts.every(isReworded) && withTexts(earlier, texts).equals(bytes);
    } catch {
      // It is not laid out as our zip files are, and the rule will say whether that matters.
      return false;
    }
  });
}
