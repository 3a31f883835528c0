import { posix } from "node:path";
import { unzipSync } from "fflate";
import { messageOf } from "../../../../support/errors.ts";
import { BookError } from "../../../diagnostics/index.ts";
import { unescaped } from "../../../source/repository/files.ts";
import { parseXml, type XmlElement } from "../../../xml/index.ts";
import { unreadableManuscript } from "../problems.ts";

/** Parsed, XML takes ten times its size. A text of 500 pages has about 10 MB. */
const MAX_XML_MB = 100;
const MAX_UNPACKED_MB = 1000;
const SAVE_AGAIN = "Open it in Word or LibreOffice, and save it again as .docx.";

export interface Relationship {
  /** The last word of its type. */
  type: string;
  /** A name in the package, unless it is external. */
  target: string;
  isExternal: boolean;
}

/** An attribute by its local name, since strict and transitional files have different namespaces. */
export function attribute(element: XmlElement | undefined, name: string): string | undefined {
  const list = element?.attributeList ?? [];
  for (let index = 0; index < list.length; index += 2) {
    const key = list[index] as string;
    if (key === name || (key.endsWith(name) && key.at(-name.length - 1) === "}")) return list[index + 1];
  }
  return undefined;
}

/** The `val` of a child. */
export function setting(parent: XmlElement | undefined, name: string): string | undefined {
  return attribute(parent?.child(name), "val");
}

/** A switch that is not there says nothing. */
export function isOn(parent: XmlElement | undefined, name: string): boolean | undefined {
  return parent?.child(name) && !/^(?:0|false|off|none)$/.test(setting(parent, name) ?? "");
}

export class WordPackage {
  readonly #files: Map<string, Uint8Array>;

  constructor(
    bytes: Uint8Array,
    private readonly file: string,
  ) {
    if (Buffer.from(bytes.subarray(0, 4)).toString("hex") === "d0cf11e0") {
      throw this.refusal(
        "This is an old .doc file, or one that has a password.",
        "Save it as .docx, without a password.",
      );
    }
    try {
      let total = 0;
      // The sizes are read before anything is unpacked, and no file may then grow beyond its own.
      unzipSync(bytes, {
        filter: ({ name, originalSize }) => {
          total += originalSize;
          const limit =
            /\.(?:xml|rels)$/i.test(name) && originalSize > MAX_XML_MB * 2 ** 20
              ? MAX_XML_MB
              : total > MAX_UNPACKED_MB * 2 ** 20 && MAX_UNPACKED_MB;
          if (limit)
            throw this.refusal(
              `Unpacked, ${limit === MAX_XML_MB ? name : "the file"} is larger than ${limit} MB.`,
              "Split it into several files, and import them together.",
            );
          return false;
        },
      });
      this.#files = new Map(
        Object.entries(unzipSync(bytes)).map(([name, data]) => [name.replaceAll("\\", "/").toLowerCase(), data]),
      );
    } catch (error) {
      throw error instanceof BookError
        ? error
        : this.refusal(`The file is damaged, or is no DOCX: ${messageOf(error)}.`);
    }
  }

  refusal(reason: string, hint = SAVE_AGAIN): BookError {
    return new BookError(unreadableManuscript({ file: this.file }, { reason, hint }));
  }

  bytes(name: string): Uint8Array | undefined {
    return this.#files.get(name.toLowerCase()) ?? this.#files.get(unescaped(name).toLowerCase());
  }

  xml(name: string | undefined): XmlElement | undefined {
    const bytes = name ? this.bytes(name) : undefined;
    try {
      return bytes && parseXml(bytes, name);
    } catch (error) {
      throw this.refusal(`The file is damaged: ${messageOf(error)}`);
    }
  }

  /** What a part refers to, by id. The package itself is the part "". */
  relationships(part: string): Map<string, Relationship> {
    const folder = posix.dirname(part);
    const listed = this.xml(posix.join(folder, "_rels", `${posix.basename(part)}.rels`))?.elements() ?? [];
    return new Map(
      listed.map((one) => {
        const [written, isExternal] = [one.attr("Target") ?? "", one.attr("TargetMode") === "External"];
        const target = isExternal ? written : posix.resolve("/", folder, written).slice(1);
        return [one.attr("Id") ?? "", { type: one.attr("Type")?.split("/").at(-1) ?? "", target, isExternal }];
      }),
    );
  }
}
