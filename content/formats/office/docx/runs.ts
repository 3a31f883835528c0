import { byDirection } from "../../../book/index.ts";
import { escapeText } from "../../../xml/index.ts";
import type { Marks } from "../flow/model.ts";
import type { RunProperties } from "../ooxml/math.ts";
import { officeLanguage } from "../ooxml/package.ts";
import { CODE_FONT, MATH_FONT } from "../ooxml/theme.ts";
import { colour, fontSize, fonts, shading } from "./styles.ts";

function flag(name: string, on: boolean | undefined): string {
  return on === undefined ? "" : on ? `<w:${name}/>` : `<w:${name} w:val="0"/>`;
}

/** `size` is given only where it differs from the paragraph's. */
export function textRun(text: string, marks: Marks, size?: number): string {
  return byDirection(text, marks.direction ?? "ltr")
    .map((part) => run(part.text, marks, part.direction === "rtl", size))
    .join("");
}

/** Word has a second set of properties for the scripts that run from right to left. */
function run(text: string, marks: Marks, rtl: boolean, size: number | undefined): string {
  const style = marks.href ? "Hyperlink" : marks.code ? "InlineCode" : marks.term && "Term";
  const language = marks.language && officeLanguage(marks.language);
  const properties = [
    style && `<w:rStyle w:val="${style}"/>`,
    marks.code && marks.href && fonts(CODE_FONT),
    // Bold in two styles cancels out, so a term in a heading needs it outright.
    flag("b", marks.bold ?? marks.term),
    rtl && flag("bCs", marks.bold ?? marks.term),
    flag("i", marks.italic),
    rtl && flag("iCs", marks.italic),
    flag("smallCaps", marks.smallCaps),
    flag("strike", marks.strike),
    marks.colour && colour(marks.colour.slice(1)),
    size && fontSize(size),
    marks.underline && `<w:u w:val="${marks.underline}"/>`,
    marks.shift && `<w:vertAlign w:val="${marks.shift === "sub" ? "subscript" : "superscript"}"/>`,
    rtl && "<w:rtl/>",
    language && `<w:lang w:${rtl ? "bidi" : "val"}="${language}"/>`,
  ];
  const written = properties.filter(Boolean).join("");
  return `<w:r>${written && `<w:rPr>${written}</w:rPr>`}<w:t xml:space="preserve">${escapeText(text)}</w:t></w:r>`;
}

export function mathRunProperties(size?: number): RunProperties {
  return ({ variant = "", colour: hex, background }, asText) => {
    const weight = asText
      ? (variant.includes("bold") ? "<w:b/>" : "") + (variant.includes("italic") ? "<w:i/>" : "")
      : "";
    return `<w:rPr>${fonts(MATH_FONT)}${weight}${hex ? colour(hex) : ""}${size ? fontSize(size) : ""}${background ? shading(background) : ""}</w:rPr>`;
  };
}
