import { unzipSync } from "fflate";
import { attributeKey, parseXml, type XmlElement } from "../../content/xml/index.ts";
import { type Substance, sha1, substanceOf } from "./fidelity.ts";

const OFFICE = "http://schemas.openxmlformats.org";
export const w = (name: string) => attributeKey(`${OFFICE}/wordprocessingml/2006/main`, name);
export const m = (name: string) => attributeKey(`${OFFICE}/officeDocument/2006/math`, name);
export const r = (name: string) => attributeKey(`${OFFICE}/officeDocument/2006/relationships`, name);

export const named = (name: string) => (element: XmlElement) => element.name === name;

/** An EPUB, DOCX or PPTX, unpacked. */
export class Unpacked {
  readonly files: Record<string, Uint8Array>;

  constructor(readonly bytes: Uint8Array) {
    this.files = unzipSync(bytes);
  }

  names(pattern = /./) {
    return Object.keys(this.files).filter((name) => pattern.test(name));
  }

  text(name: string) {
    return Buffer.from(this.files[name] as Uint8Array).toString();
  }

  xml(name: string) {
    return parseXml(this.text(name), name);
  }

  /** Where a relationship of an Office part leads. */
  target(part: string, id: string | undefined) {
    const relationships = this.xml(part.replace(/[^/]+$/, "_rels/$&.rels"));
    return relationships.find((entry) => entry.attr("Id") === id)?.attr("Target");
  }
}

export function joined(substances: Substance[]): Substance {
  return {
    text: substances.map(({ text }) => text).join(" "),
    pictures: substances.flatMap(({ pictures }) => pictures),
    formulas: substances.flatMap(({ formulas }) => formulas),
  };
}

export function substanceOfEpub(epub: Unpacked) {
  const identify = (src: string) => {
    const bytes = epub.files[src.replace("../", "EPUB/")];
    // An SVG file is rewritten, and keeps only its name.
    return !bytes ? "missing" : src.endsWith(".svg") ? src.replace(/^.*\/|\.svg$/g, "") : sha1(bytes);
  };
  return joined(epub.names(/^EPUB\/pages\//).map((name) => substanceOf(epub.xml(name), identify)));
}

/** `branch` says whether a slide is read as PowerPoint does (`Choice`), or as other programs do. */
export function substanceOfOffice(file: Unpacked, branch: "Choice" | "Fallback" = "Choice") {
  const substance: Substance = { text: "", pictures: [], formulas: [] };
  for (const part of file.names(/^(word\/(document|footnotes)|ppt\/slides\/slide\d+)\.xml$/)) {
    file.xml(part).walk((element) => {
      const { name } = element;
      if (name === "t") substance.text += element.text();
      else if (["p", "br", "tab", "oMath", "drawing", "footnoteReference"].includes(name)) substance.text += " ";
      if (name === "r" && isShifted(element)) substance.text += ` ${element.text()} `;
      if (name === "oMath") substance.formulas.push(visibleText(element));
      if (name === "blip") {
        const target = file.target(part, element.attr(r("embed")))?.replace("../", "");
        substance.pictures.push(sha1(file.files[`${part.split("/")[0]}/${target}`] as Uint8Array));
      }
      const passedOver = (name === "Choice" || name === "Fallback") && name !== branch;
      return name !== "oMath" && !passedOver && !(name === "r" && isShifted(element));
    });
  }
  return substance;
}

function isShifted(run: XmlElement) {
  const properties = run.child("rPr");
  return properties?.attr("baseline") !== undefined || properties?.child("vertAlign") !== undefined;
}

function visibleText(element: XmlElement): string {
  if (element.name === "phant") return "";
  return element.name === "t" ? element.text() : element.elements().map(visibleText).join("");
}
