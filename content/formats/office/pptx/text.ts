import type { Direction } from "../../../book/index.ts";
import { formulaRuns } from "../../../book/math/index.ts";
import { escapeAttribute, escapeText } from "../../../xml/index.ts";
import { type Inline, isCountable, type Marks, type Paragraph } from "../flow/model.ts";
import { officeMath } from "../ooxml/math.ts";
import { emu, officeLanguage, xmlns } from "../ooxml/package.ts";
import { CODE_FONT, MATH_FONT } from "../ooxml/theme.ts";

export interface TextSetting {
  /** In points. */
  size: number;
  language: string;
  /** That of the book, for a paragraph that does not say. */
  direction: Direction;
  /** Whether formulas are equations, or text. */
  equations: boolean;
  /** The id of the relationship for a link, if it leads anywhere. */
  link(href: string): string | undefined;
}

export function plainParagraph(text: string, marks: Marks = {}): Paragraph {
  return {
    kind: "paragraph",
    role: "body",
    level: 1,
    indent: 0,
    hanging: 0,
    align: undefined,
    inlines: [{ kind: "text", text, marks }],
  };
}

export function hasMath(paragraphs: Paragraph[]): boolean {
  return paragraphs.some(({ inlines }) => inlines.some(({ kind }) => kind === "math"));
}

const SCHEMES = { 1: "arabic", a: "alphaLc", A: "alphaUc", i: "romanLc", I: "romanUc" };
const ALIGNMENTS = { left: "l", center: "ctr", right: "r" };

/** An indent grows with the text. */
export function indentOf(points: number, size: number): number {
  return (points * size) / 17;
}

export function paragraphsXml(paragraphs: Paragraph[], setting: TextSetting): string {
  const written = paragraphs.map((paragraph) => {
    const { role, list } = paragraph;
    const rtl = (paragraph.direction ?? setting.direction) === "rtl";
    const align = paragraph.align === "start" || (rtl && !paragraph.align) ? (rtl ? "right" : "left") : paragraph.align;
    const bold = role.endsWith("heading") || ["head-cell", "label", "term"].includes(role);
    const given: Marks = { ...(bold && { bold }), ...(role === "code" && { code: true }) };
    const indent = paragraph.indent - (list?.depth === 0 && !paragraph.marker ? paragraph.indent : 0);
    const margins = `marL="${emu(indentOf(indent, setting.size))}" lvl="${Math.min(list?.depth ?? 0, 4)}" indent="${emu(-indentOf(paragraph.hanging, setting.size))}"`;
    const bullet = bulletXml(paragraph);
    const mark = bullet ? "" : runXml(`${paragraph.marker} `, {}, setting);
    const runs = mark + paragraph.inlines.map((inline) => inlineXml(inline, given, setting)).join("");
    return `<a:p><a:pPr ${margins}${align ? ` algn="${ALIGNMENTS[align]}"` : ""}${rtl ? ' rtl="1"' : ""}>${bullet ?? "<a:buNone/>"}</a:pPr>${runs}${endXml(setting)}</a:p>`;
  });
  return written.join("") || `<a:p>${endXml(setting)}</a:p>`;
}

function endXml({ size, language }: TextSetting): string {
  return `<a:endParaRPr lang="${language}" sz="${size * 100}"/>`;
}

const PUNCTUATION = new Map(Object.entries({ "1.": "Period", "1)": "ParenR", "(1)": "ParenBoth" }));

/** Nothing for a mark that PowerPoint cannot draw. */
function bulletXml({ list, marker = "" }: Paragraph): string | undefined {
  if (!list || !marker) return "<a:buNone/>";
  if (!list.numbering)
    return marker.length === 1
      ? `<a:buFont typeface="Arial"/><a:buChar char="${escapeAttribute(marker)}"/>`
      : undefined;
  const punctuation = isCountable(list) ? PUNCTUATION.get(`${list.prefix}1${list.suffix}`) : undefined;
  const { numerals, start } = list.numbering;
  return (
    punctuation &&
    `<a:buFont typeface="+mj-lt"/><a:buAutoNum type="${SCHEMES[numerals]}${punctuation}" startAt="${start}"/>`
  );
}

function inlineXml(inline: Inline, given: Marks, setting: TextSetting): string {
  if (inline.kind === "text") return runXml(inline.text, { ...given, ...inline.marks }, setting);
  if (inline.kind === "tab") return runXml("\t", given, setting);
  if (inline.kind === "break") return `<a:br><a:rPr sz="${setting.size * 100}"/></a:br>`;
  if (inline.kind !== "math") return "";
  if (!setting.equations) {
    return formulaRuns(inline.math, { ...given, ...inline.marks })
      .map(({ text, marks }) => runXml(text, marks, setting))
      .join("");
  }
  const math = officeMath(inline.math, ({ variant = "", colour, background }, asText) => {
    const weight = asText ? ` b="${Number(variant.includes("bold"))}" i="${Number(variant.includes("italic"))}"` : "";
    const ink = colour ? `<a:solidFill><a:srgbClr val="${colour}"/></a:solidFill>` : "";
    return `<a:rPr lang="${setting.language}" sz="${setting.size * 100}"${weight}>${ink}${background ? `<a:highlight><a:srgbClr val="${background}"/></a:highlight>` : ""}<a:latin typeface="${MATH_FONT}"/></a:rPr>`;
  });
  return `<a14:m ${xmlns("m")}>${math}</a14:m>`;
}

function runXml(text: string, marks: Marks, { size, language, link }: TextSetting): string {
  const attributes = [
    `lang="${(marks.language && officeLanguage(marks.language)) ?? language}" sz="${size * 100}"`,
    (marks.bold ?? marks.term) && 'b="1"',
    marks.italic && 'i="1"',
    marks.underline && `u="${marks.underline === "double" ? "dbl" : "sng"}"`,
    marks.strike && 'strike="sngStrike"',
    marks.smallCaps && 'cap="small"',
    marks.shift && `baseline="${marks.shift === "sub" ? -25000 : 30000}"`,
  ];
  const id = marks.href && link(marks.href);
  const children =
    (marks.colour ? `<a:solidFill><a:srgbClr val="${marks.colour.slice(1)}"/></a:solidFill>` : "") +
    (marks.code ? `<a:latin typeface="${CODE_FONT}"/>` : "") +
    (id ? `<a:hlinkClick r:id="${id}"/>` : "");
  return `<a:r><a:rPr ${attributes.filter(Boolean).join(" ")}>${children}</a:rPr><a:t>${escapeText(text)}</a:t></a:r>`;
}
