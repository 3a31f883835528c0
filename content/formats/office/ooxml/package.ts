import { posix } from "node:path";
import { XML_DECLARATION, zip } from "../../../../support/zip.ts";
import { momentOf, type PrintBook } from "../../../book/book.ts";
import { hasDate } from "../../../book/imprint.ts";
import type { Picture } from "../../../book/pictures.ts";
import { svgText, withPlainCss } from "../../../book/svg.ts";
import { escapeAttribute, escapeText } from "../../../xml/index.ts";

const SCHEMAS = "http://schemas.openxmlformats.org";

/** The namespaces of Office Open XML, by their usual prefixes. */
const NAMESPACES = {
  a: `${SCHEMAS}/drawingml/2006/main`,
  m: `${SCHEMAS}/officeDocument/2006/math`,
  mc: `${SCHEMAS}/markup-compatibility/2006`,
  p: `${SCHEMAS}/presentationml/2006/main`,
  pic: `${SCHEMAS}/drawingml/2006/picture`,
  r: `${SCHEMAS}/officeDocument/2006/relationships`,
  w: `${SCHEMAS}/wordprocessingml/2006/main`,
  wp: `${SCHEMAS}/drawingml/2006/wordprocessingDrawing`,
};

export function xmlns(...prefixes: (keyof typeof NAMESPACES)[]): string {
  return prefixes.map((prefix) => `xmlns:${prefix}="${NAMESPACES[prefix]}"`).join(" ");
}

/** The kinds that Word and PowerPoint have shown since 2016. */
export const OFFICE_PICTURES: readonly string[] = [
  "image/jpeg",
  "image/png",
  "image/gif",
  "image/svg+xml",
  "image/bmp",
  "image/tiff",
];

export interface Relationship {
  type: string;
  target: string;
  external: boolean;
}

/** The part that lists a part's relationships. */
export function relationshipsPart(part: string): string {
  return posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`);
}

/** The links from one part of a package to others, and to the outside. */
export class Relationships {
  /** The attributes of each, by its id. */
  readonly #entries = new Map<string, string>();
  readonly #ids = new Map<string, string>();

  constructor(private readonly folder: string) {}

  /** Returns the id. `type` is the last word of a standard type, or a whole one. */
  to(type: string, part: string): string {
    const target = posix.relative(`/${this.folder}`, `/${part}`);
    return this.keep({ type: type.includes("/") ? type : `${NAMESPACES.r}/${type}`, target, external: false });
  }

  link(address: string): string {
    return this.keep({ type: `${NAMESPACES.r}/hyperlink`, target: address, external: true });
  }

  /** Returns the id. One that comes from a template has its id already. */
  keep({ id: given, type, target, external }: Relationship & { id?: string }): string {
    const attributes = `Type="${escapeAttribute(type)}" Target="${escapeAttribute(target)}"${external ? ' TargetMode="External"' : ""}`;
    let id = given ?? this.#ids.get(attributes);
    for (let count = this.#entries.size + 1; id === undefined; count++) {
      if (!this.#entries.has(`rId${count}`)) id = `rId${count}`;
    }
    this.#entries.set(id, attributes);
    this.#ids.set(attributes, id);
    return id;
  }

  xml(): string | undefined {
    const list = [...this.#entries].map(([id, rest]) => `<Relationship Id="${escapeAttribute(id)}" ${rest}/>`).join("");
    return list ? `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list}</Relationships>` : undefined;
  }
}

/** A DOCX or PPTX file in the making. */
export class OfficePackage {
  readonly #parts = new Map<string, { type: string; data: string | Uint8Array }>();
  readonly #relationships = new Map<string, Relationships>();

  /** `main` is the part that the program opens first. */
  constructor(private readonly main: string) {
    this.from("").to("officeDocument", main);
  }

  /** `type` is what follows `application/vnd.openxmlformats-officedocument.`, without `+xml`. */
  add(part: string, type: string, xml: string): string {
    return this.put(part, `application/vnd.openxmlformats-officedocument.${type}+xml`, xml);
  }

  put(part: string, type: string, data: string | Uint8Array): string {
    this.#parts.set(part, { type, data });
    return part;
  }

  has(part: string): boolean {
    return this.#parts.has(part);
  }

  from(part: string): Relationships {
    const file = relationshipsPart(part);
    const relationships = this.#relationships.get(file) ?? new Relationships(posix.dirname(part));
    this.#relationships.set(file, relationships);
    return relationships;
  }

  /** Adds a picture, once, and returns the `a:blip` by which a part shows it. */
  blip(picture: Picture, relationships: Relationships): string {
    const part = `${posix.dirname(this.main)}/media/${picture.name}.${picture.extension}`;
    if (!this.#parts.has(part))
      this.#parts.set(part, {
        type: picture.type,
        data: picture.extension === "svg" ? plainSvg(picture.read()) : picture.read(),
      });
    const embed = `r:embed="${relationships.to("image", part)}"`;
    if (picture.extension !== "svg") return `<a:blip ${embed}/>`;
    const svg = `<asvg:svgBlip xmlns:asvg="http://schemas.microsoft.com/office/drawing/2016/SVG/main" ${embed}/>`;
    return `<a:blip ${embed}><a:extLst><a:ext uri="{96DAC541-7B7A-43D3-8B79-37D633B846F1}">${svg}</a:ext></a:extLst></a:blip>`;
  }

  bytes(): Uint8Array {
    const types = [...this.#parts].map(
      ([part, { type }]) => `<Override PartName="/${escapeAttribute(part)}" ContentType="${escapeAttribute(type)}"/>`,
    );
    const defaults = `<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>`;
    const files: [string, string | Uint8Array | undefined][] = [
      [
        "[Content_Types].xml",
        `<Types xmlns="${SCHEMAS}/package/2006/content-types">${defaults}${types.join("")}</Types>`,
      ],
      ...[...this.#relationships].map(([file, list]): [string, string | undefined] => [file, list.xml()]),
      ...[...this.#parts].map(([part, { data }]): [string, string | Uint8Array] => [part, data]),
    ];
    return zip(
      files.flatMap(([name, data]) =>
        data ? [[name, typeof data === "string" ? XML_DECLARATION + data : data] as const] : [],
      ),
    );
  }

  /** Sets the properties that a file manager shows. */
  describe(book: PrintBook, title: string, format: "docx" | "pptx"): void {
    const { imprint, license, publication } = book;
    const isbn = publication.isbn?.[format];
    const texts = {
      "dc:title": title,
      "dc:subject": book.title,
      "dc:creator": book.authors,
      "dc:description": [
        ...imprint.contributors,
        imprint.published,
        ...imprint.copyright,
        `${license.name} ${license.url}`.trim(),
      ]
        .filter(Boolean)
        .join("\n"),
      "dc:identifier": isbn && `ISBN ${isbn}`,
      "dc:language": book.language,
      "cp:version": book.version,
    };
    const fields = Object.entries(texts).map(([name, text]) => (text ? `<${name}>${escapeText(text)}</${name}>` : ""));
    const dates = (hasDate(book) ? ["created", "modified"] : []).map(
      (name) => `<dcterms:${name} xsi:type="dcterms:W3CDTF">${momentOf(book)}</dcterms:${name}>`,
    );
    const data = `<cp:coreProperties xmlns:cp="${SCHEMAS}/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
${[...fields, ...dates].join("")}</cp:coreProperties>`;
    this.#parts.set("docProps/core.xml", { type: "application/vnd.openxmlformats-package.core-properties+xml", data });
    this.from("").to(`${SCHEMAS}/package/2006/relationships/metadata/core-properties`, "docProps/core.xml");
  }
}

function plainSvg(bytes: Uint8Array): Uint8Array {
  const text = svgText(bytes) ?? "";
  const plain = withPlainCss(text).text;
  return plain === text ? bytes : Buffer.from(plain);
}

/** Office wants a language with its region, such as `pl-PL`. */
export function officeLanguage(tag: string): string | undefined {
  try {
    const { language, region } = new Intl.Locale(tag).maximize();
    return region ? `${language}-${region}` : language;
  } catch {
    return undefined;
  }
}

/** Points as English metric units, in which drawings are measured. */
export function emu(points: number): number {
  return Math.round(points * 12700);
}
