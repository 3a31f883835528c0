import { NS, type XmlElement, type XmlNode } from "../../xml/index.ts";
import { cnxml, inPlaceOf, isEmpty, isSpace, stripStart, tidy, wordsOf } from "./manuscript.ts";

const NUMBER = String.raw`(?:[A-Z]\.?)?\d+(?:[.\-\u2011]\d+)*`;
const KINDS = {
  figure: String.raw`Figure|Fig\.?|Figura|Abbildung|Abb\.|Rysunek|Rys\.|Ilustracja|Illustration`,
  table: String.raw`Table|Tab\.|Tabelle|Tabla|Tableau|Tabela`,
  equation: String.raw`Equation|Eq\.|Gleichung|Ecuación|Équation|Równanie|Equação`,
};
/** "Figure 3", "Tab. 2.1" or "Eq. (4)". */
export const LABEL = new RegExp(
  String.raw`(?<!\p{L})(?:(${KINDS.figure})|(${KINDS.table})|(${KINDS.equation}))\s*(?:(${NUMBER})(?![\p{L}\d]|\.\d)|\((${NUMBER})\))`,
  "giu",
);
const CAPTION_START = new RegExp(String.raw`^\s*${LABEL.source}[\s.:–—-]*`, "iu");
const EQUATION_NUMBER = new RegExp(String.raw`^[.,]?\s*(?:\((${NUMBER})\)|(?<=\t)(${NUMBER}))$`);

/** One name for all the ways of writing a label, such as "figure 3". */
export function keyOf([, figure, table, , number, bracketed]: (string | undefined)[]): string {
  return `${figure ? "figure" : table ? "table" : "equation"} ${(number ?? bracketed)?.replace(/[-\u2011]/g, ".")}`;
}

/** The label that a caption begins with. "Figure 3 shows" begins a sentence. */
export function labelOf(text: string): string | undefined {
  const found = CAPTION_START.exec(text);
  const isSentence = found && /[\d)]\s*$/.test(found[0]) && /^[\p{Ll},(]/u.test(text.slice(found[0].length));
  return found && !isSentence ? keyOf(found) : undefined;
}

function picturesOf(block: XmlElement | undefined): XmlElement[] {
  const parts = block?.name === "para" ? block.children.filter((node) => !isSpace(node)) : [];
  return parts.every((node) => node.kind === "element" && node.name === "media") ? (parts as XmlElement[]) : [];
}

/** Joins pictures and tables with their captions, and gives each the `label` that it was typed with. */
export function withFigures(given: XmlElement[]): XmlElement[] {
  const blocks = given.flatMap(apart);
  const kindOf = (block: XmlElement | undefined): string | undefined =>
    block?.name === "table" ? "table" : picturesOf(block).length > 0 ? "figure" : undefined;
  const captions = new Map<XmlElement, XmlElement>();
  for (const [index, para] of blocks.entries()) {
    if (para.name !== "para" || kindOf(para)) continue;
    const isStyled = para.attr("role") === "caption";
    const kind = (
      isStyled
        ? CAPTION_START.exec(para.text()) && keyOf(CAPTION_START.exec(para.text()) ?? [])
        : labelOf(wordsOf(para))
    )?.split(" ")[0];
    if (!kind && !isStyled) continue;
    const [before, after] = [blocks[index - 1], blocks[index + 1]];
    // The one before has had its chance to take a caption from above, so if it has none, its own stands below it.
    const owner = [before, after].find(
      (one) => one && !captions.has(one) && kindOf(one) && (!kind || kindOf(one) === kind),
    );
    if (owner) captions.set(owner, para);
  }
  const used = new Set(captions.values());
  return blocks.flatMap((block) => {
    const para = captions.get(block);
    if (used.has(block)) return [];
    if (!para)
      return picturesOf(block).length > 0
        ? inPlaceOf(figureOf(picturesOf(block)).setAttr("class", "unnumbered"), block)
        : block;
    const found = CAPTION_START.exec(para.text());
    const whole =
      block.name === "table"
        ? inPlaceOf(block.setAttr("class", undefined), para)
        : inPlaceOf(figureOf(picturesOf(block)), block, para);
    const caption = cnxml("caption", {}, stripStart(para, CAPTION_START).takeChildren());
    if (block.name === "table" && !block.attr("summary")) block.setAttr("summary", wordsOf(caption));
    return whole.setAttr("label", found ? keyOf(found) : undefined).append(!isEmpty(caption) && caption);
  });
}

function figureOf(pictures: XmlElement[]): XmlElement {
  return cnxml("figure", {}, pictures.length > 1 ? pictures.map((media) => cnxml("subfigure", {}, media)) : pictures);
}

/** A displayed formula is a block of its own, and so is a picture that shares its paragraph only with its caption. */
function apart(block: XmlElement): XmlElement[] {
  if (block.name !== "para") return [block];
  const isMath = (node: XmlNode): node is XmlElement => node.kind === "element" && node.ns === NS.mathml;
  const [first, ...rest] = block.children.filter((node) => !isSpace(node));
  const after = rest
    .map((node) =>
      node.kind === "text" ? node.value : node.kind === "element" && node.ns === NS.cnxml ? node.text() : "?",
    )
    .join("");
  const number = first && isMath(first) && EQUATION_NUMBER.exec(after)?.slice(1).find(Boolean);
  if (number)
    return [inPlaceOf(cnxml("equation", { label: `equation ${number}` }, first.setAttr("display", "block")), block)];
  if (first?.kind === "element" && first.name === "media" && labelOf(wordsOf(block))) {
    const pictures = inPlaceOf(cnxml("para", {}, block.elements("media")), block);
    return [pictures, tidy(block.setAttr("anchors", undefined))];
  }
  const isDisplayed = (node: XmlNode): node is XmlElement => isMath(node) && node.attr("display") === "block";
  if (!block.children.some(isDisplayed)) return [block];
  const parts = [cnxml("para")];
  for (const node of block.takeChildren()) {
    if (isDisplayed(node)) parts.push(cnxml("equation", { class: "unnumbered" }, node), cnxml("para"));
    else parts.at(-1)?.append(node);
  }
  const kept = parts.filter((part) => !isEmpty(part)).map(tidy);
  for (const [index, part] of kept.entries())
    inPlaceOf(part, index === 0 ? block : block.setAttr("anchors", undefined));
  return kept;
}
