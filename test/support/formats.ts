import { parse } from "parse5";
import { parseXml, type XmlElement } from "../../content/xml/index.ts";
import { named, Unpacked, w } from "./packages.ts";
import { PdfReader } from "./pdf.ts";
import type { Steps } from "./steps.ts";

// Each format as its reader sees it, with the marks that the reader's program would draw before the items of lists.

export interface Reading {
  text: string;
  /** The alt text of each picture that is really in the file. */
  pictures: string[];
}

export const FORMATS = ["site", "epub", "docx", "pptx", "pdf", "imscc"] as const;

export async function read(steps: Steps, format: (typeof FORMATS)[number]): Promise<Reading> {
  const output = await steps.run(format);
  const files = output.list();
  const parts: Reading[] = [];
  if (format === "site") {
    for (const file of files.filter((name) => name.includes("/pages/"))) {
      const isThere = (src) => output.has(file.replace(/pages\/.*/, src.replace("../", "")));
      parts.push(readHtml(find(parse(output.text(file)), "article"), isThere));
    }
  } else if (format === "pdf") parts.push(await readPdf(new PdfReader(output.read(files[0]))));
  else {
    const reader = { epub: readEpub, docx: readDocx, pptx: readPptx, imscc: readCartridge }[format];
    parts.push(...files.flatMap((file) => reader(new Unpacked(output.read(file)))));
  }
  const text = parts.map((part) => part.text).join(" ");
  return {
    text: text.normalize("NFKC").replace(/[\s\u200b-\u200f\u2060-\u2069]+/g, " "),
    pictures: parts.flatMap(({ pictures }) => pictures),
  };
}

const ROMAN = "i ii iii iv v vi vii viii ix x".split(" ");

function numeral(style: string, count: number) {
  const text = /^a$|letter|alpha/i.test(style)
    ? [..."abcdefghijklmnopqrstuvwxyz", "aa"][count - 1]
    : /^i$|roman/i.test(style)
      ? ROMAN[count - 1]
      : `${count}`;
  return /^[AI]$|upper|Uc/.test(style) ? text.toUpperCase() : text;
}

const find = (node, name) =>
  node.nodeName === name ? node : node.childNodes?.map((child) => find(child, name)).find(Boolean);

/** Takes a node of parse5's. */
function readHtml(root, isThere): Reading {
  const pictures: string[] = [];
  const attr = (node, name) => node.attrs?.find((each) => each.name === name)?.value;
  const textOf = (node) => {
    if (node.nodeName === "#text") return node.value;
    if (attr(node, "hidden") !== undefined) return "";
    if (node.nodeName === "img" && isThere(attr(node, "src"))) pictures.push(attr(node, "alt"));
    const list = node.parentNode;
    let mark = "";
    if (
      node.nodeName === "li" &&
      !/-markers|list-style-type:none/.test(`${attr(list, "class")} ${attr(list, "style")}`)
    ) {
      const count =
        Number(attr(list, "start") ?? 1) + list.childNodes.filter(({ nodeName }) => nodeName === "li").indexOf(node);
      mark = list.nodeName === "ol" ? `${numeral(attr(list, "type") ?? "1", count)}. ` : "• ";
    }
    const inner = mark + (node.childNodes ?? []).map(textOf).join("");
    return /^(a|span|em|strong|u|code|cite|q|su[bp]|m(?!t[rd]|ath).*)$/.test(node.nodeName) ? inner : ` ${inner} `;
  };
  return { text: textOf(root), pictures };
}

function readEpub(epub: Unpacked) {
  const asHtml = (element: XmlElement, parentNode?) => {
    const node = {
      nodeName: element.name,
      attrs: element.attributes().map(([name, value]) => ({ name, value })),
      parentNode,
    };
    const childNodes = element.children.map((child) =>
      child.kind === "element" ? asHtml(child, node) : { nodeName: "#text", value: child.value },
    );
    return Object.assign(node, { childNodes });
  };
  const isThere = (src) => src.replace("../", "EPUB/") in epub.files;
  return epub.names(/^EPUB\/pages\//).map((name) => readHtml(asHtml(epub.xml(name).child("body")), isThere));
}

function readCartridge(file: Unpacked) {
  const isThere = (src) => src.replace("../", "") in file.files;
  return file.names(/^pages\//).map((name) => readHtml(find(parse(file.text(name)), "body"), isThere));
}

function readOffice(root: XmlElement, markOf: (properties: XmlElement) => string): Reading {
  const pictures: string[] = [];
  const textOf = (element: XmlElement): string => {
    const { name } = element;
    if (name === "t") return element.text();
    if (name === "pPr") return markOf(element);
    if (name === "pic") pictures.push(element.find(named("cNvPr")).attr("descr"));
    const inner = name === "Fallback" ? "" : element.elements().map(textOf).join("");
    return /^(p|br|tab|mr|oMath|footnoteReference)$/.test(name) ? ` ${inner} ` : inner;
  };
  return { text: textOf(root), pictures };
}

function readDocx(file: Unpacked) {
  const lists = file.xml("word/numbering.xml");
  const value = (element, name) => element.find(named(name))?.attr(w("val"));
  const counts = new Map();
  const markOf = (properties) => {
    const id = value(properties, "numId");
    if (!id) return "";
    const list = lists.elements("num").find((each) => each.attr(w("numId")) === id);
    const levels = lists
      .elements("abstractNum")
      .find((each) => each.attr(w("abstractNumId")) === value(list, "abstractNumId"));
    const level = levels.elements("lvl")[value(properties, "ilvl")];
    counts.set(id, (counts.get(id) ?? value(list, "startOverride") - 1) + 1);
    return `${value(level, "lvlText").replace(/%\d/, () => numeral(value(level, "numFmt"), counts.get(id)))} `;
  };
  return ["document", "footnotes"].map((part) => readOffice(file.xml(`word/${part}.xml`), markOf));
}

function readPptx(file: Unpacked) {
  let [last, count] = ["", 0];
  const markOf = (properties) => {
    const counted = properties.child("buAutoNum");
    if (!counted) return `${properties.child("buChar")?.attr("char") ?? ""} `;
    const type = counted.attr("type");
    count = last === String(counted.attributeList) ? count + 1 : Number(counted.attr("startAt"));
    last = String(counted.attributeList);
    return `${type.endsWith("Both") ? "(" : ""}${numeral(type, count)}${type.endsWith("Period") ? "." : ")"} `;
  };
  return file.names(/^ppt\/slides\/slide/).map((part) => readOffice(parseXml(file.text(part)), markOf));
}

async function readPdf(pdf: PdfReader): Promise<Reading> {
  const { text, formulas } = await pdf.tagged();
  return { text: `${pdf.pages().join(" ")} ${text} ${formulas.join(" ")}`, pictures: pdf.alts("Figure") };
}
