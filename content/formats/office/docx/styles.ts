import { TONE_COLOURS, type Tone } from "../../../book/index.ts";
import type { Paragraph, Role } from "../flow/model.ts";
import { xmlns } from "../ooxml/package.ts";
import { type Brand, CODE_FONT, COLOURS, coloursOf, FONT, MATH_FONT } from "../ooxml/theme.ts";

// Word refuses a file whose properties are out of order. A paragraph's go keepNext, keepLines, numPr, pBdr, shd, tabs,
// spacing, ind, jc, outlineLvl; a run's go rStyle, rFonts, b, i, smallCaps, strike, color, sz, u, vertAlign, lang.

export const twips = (points: number): number => Math.round(points * 20);
export const fontSize = (points: number): string => `<w:sz w:val="${points * 2}"/><w:szCs w:val="${points * 2}"/>`;
export const shading = (fill: string): string => `<w:shd w:val="clear" w:color="auto" w:fill="${fill}"/>`;
export const fonts = (name: string): string => `<w:rFonts w:ascii="${name}" w:hAnsi="${name}" w:cs="${name}"/>`;
export const colour = (hex: string): string => `<w:color w:val="${hex}"/>`;
const spacing = (before: number, after: number, line = 1): string =>
  `<w:spacing w:before="${twips(before)}" w:after="${twips(after)}" w:line="${Math.round(line * 240)}" w:lineRule="auto"/>`;
export const line = (side: string, hex: string, eighths = 4, gap = 0): string =>
  `<w:${side} w:val="single" w:sz="${eighths}" w:space="${gap}" w:color="${hex}"/>`;
const KEEP = "<w:keepNext/><w:keepLines/>";
const CENTRED = '<w:jc w:val="center"/>';

export const TABLE_TEXT_SIZE = 10;
const DEEPEST_HEADING = 6;

const STYLE_OF: Readonly<Record<Role, string>> = {
  body: "BodyText",
  "part-title": "Title",
  heading: "",
  "note-heading": "Note",
  "example-heading": "Example",
  "minor-heading": "Minor",
  "box-end": "BoxEnd",
  rule: "Rule",
  label: "Label",
  figure: "Figure",
  caption: "Caption",
  equation: "Equation",
  code: "Code",
  quote: "Quote",
  sample: "StudentSample",
  annotated: "AnnotatedText",
  annotation: "Annotation",
  citation: "Bibliography",
  term: "DefinedTerm",
  "index-entry": "Index1",
  cell: "TableText",
  "head-cell": "TableHead",
  footnote: "FootnoteText",
};

export function styleOf({ role, level, list }: Paragraph): string {
  if (role.endsWith("heading")) return `Heading${Math.min(level, DEEPEST_HEADING)}${STYLE_OF[role]}`;
  return list && role === "body" ? "ListParagraph" : STYLE_OF[role];
}

function paragraphStyle(
  id: string,
  name: string,
  paragraph: string,
  run = "",
  { basedOn = "Normal", next = id, builtIn = false } = {},
): string {
  const links = `<w:name w:val="${name}"/><w:basedOn w:val="${basedOn}"/><w:next w:val="${next}"/><w:qFormat/>`;
  return `<w:style w:type="paragraph"${builtIn ? "" : ' w:customStyle="1"'} w:styleId="${id}">${links}<w:pPr>${paragraph}</w:pPr><w:rPr>${run}</w:rPr></w:style>`;
}

function characterStyle(id: string, name: string, run: string): string {
  return `<w:style w:type="character" w:styleId="${id}"><w:name w:val="${name}"/><w:rPr>${run}</w:rPr></w:style>`;
}

const builtIn = true;

/** The headings of notes and examples are based on the plain ones, so they show in the outline too. */
function headingStyles(title: string, accent: string): string[] {
  return [20, 15, 13, 11.5, 11, 11].flatMap((size, index) => {
    const [id, name, next] = [`Heading${index + 1}`, `Heading ${index + 1}`, "BodyText"];
    const outline = `<w:outlineLvl w:val="${index}"/>`;
    const plain = paragraphStyle(
      id,
      name.toLowerCase(),
      KEEP + spacing(index < 2 ? 18 : 14, 6) + outline,
      title + fontSize(size),
      { next, builtIn },
    );
    const band = (kind: string, ink: string, tint: string): string => {
      const frame = `<w:pBdr>${line("top", ink, 12, 3)}${line("bottom", tint, 4, 3)}</w:pBdr>${shading(tint)}`;
      return paragraphStyle(
        id + kind,
        `${name} ${kind}`,
        frame + spacing(14, 6) + outline,
        colour(ink) + fontSize(12),
        { basedOn: id, next },
      );
    };
    const minor = paragraphStyle(
      `${id}Minor`,
      `${name} Minor`,
      spacing(8, 3) + outline,
      colour(COLOURS.text) + fontSize(11),
      { basedOn: id, next },
    );
    return index === 0
      ? [plain]
      : [plain, band("Note", accent, COLOURS.tint), band("Example", COLOURS.example, COLOURS.exampleTint), minor];
  });
}

/** The band of a note's heading, in the colour and the shape of its kind. */
export function toneXml({ colour: name, shape }: Tone): string {
  const ink = TONE_COLOURS[name]?.slice(1);
  if (!ink) return "";
  const tint = ink.replace(/../g, (channel) => Math.round(230 + Number.parseInt(channel, 16) * 0.098).toString(16));
  const sides = { bar: ["left"], frame: ["top", "left", "bottom", "right"], band: ["top", "bottom"] }[shape];
  const borders = ["top", "left", "bottom", "right"].map((side) =>
    sides.includes(side) ? line(side, ink, shape === "bar" ? 24 : 10, 3) : `<w:${side} w:val="nil"/>`,
  );
  return `<w:pBdr>${borders.join("")}</w:pBdr>${shading(tint)}`;
}

function tableStyles(): string[] {
  const margins = `<w:tblCellMar><w:top w:w="40" w:type="dxa"/><w:left w:w="80" w:type="dxa"/><w:bottom w:w="40" w:type="dxa"/><w:right w:w="80" w:type="dxa"/></w:tblCellMar>`;
  const rules = ["top", "left", "bottom", "right", "insideH", "insideV"]
    .map((side) => line(side, COLOURS.rule))
    .join("");
  return [
    `<w:style w:type="table" w:default="1" w:styleId="TableNormal"><w:name w:val="Normal Table"/><w:tblPr>${margins}</w:tblPr></w:style>`,
    `<w:style w:type="table" w:customStyle="1" w:styleId="BookTable"><w:name w:val="Book Table"/><w:basedOn w:val="TableNormal"/><w:tblPr><w:tblBorders>${rules}</w:tblBorders>${margins}</w:tblPr></w:style>`,
  ];
}

/** Every style that a document may use. */
export function ownStyles(brand: Brand = {}): string[] {
  const { accent, link } = coloursOf(brand);
  const title = `${brand.fonts?.heading ? fonts(brand.fonts.heading) : ""}<w:b/><w:bCs/>${colour(accent)}`;
  const small = colour(COLOURS.muted) + fontSize(9);
  return [
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>',
    paragraphStyle("BodyText", "Body Text", spacing(0, 7, 1.1), "", { builtIn }),
    paragraphStyle(
      "Title",
      "Title",
      `${KEEP}<w:pBdr>${line("bottom", accent, 12, 4)}</w:pBdr>${spacing(0, 14)}`,
      title + fontSize(26),
      { next: "BodyText", builtIn },
    ),
    ...headingStyles(title, accent),
    paragraphStyle("ListParagraph", "List Paragraph", spacing(0, 5, 1.1), "", { basedOn: "BodyText", builtIn }),
    paragraphStyle(
      "BoxEnd",
      "Box End",
      `<w:pBdr>${line("bottom", COLOURS.rule, 6)}</w:pBdr>${spacing(0, 12)}`,
      fontSize(2),
      { next: "BodyText" },
    ),
    // Word draws the line between two such paragraphs only if it is asked for as such.
    paragraphStyle(
      "Rule",
      "Rule",
      `<w:pBdr>${line("bottom", COLOURS.rule)}${line("between", COLOURS.rule)}</w:pBdr>${spacing(6, 6)}`,
    ),
    paragraphStyle("TableEnd", "Table End", spacing(0, 0), fontSize(6), { next: "BodyText" }),
    paragraphStyle("Label", "Label", KEEP + spacing(8, 3), "<w:b/><w:bCs/>", { next: "BodyText" }),
    paragraphStyle("Figure", "Figure", spacing(8, 4) + CENTRED),
    paragraphStyle("Caption", "caption", `<w:keepLines/>${spacing(4, 12)}`, fontSize(9.5), {
      next: "BodyText",
      builtIn,
    }),
    paragraphStyle("Equation", "Equation", spacing(3, 7) + CENTRED, "", { next: "BodyText" }),
    paragraphStyle("Code", "Code", shading("F3F4F6") + spacing(4, 8), fonts(CODE_FONT) + fontSize(9.5)),
    paragraphStyle("Quote", "Quote", `<w:pBdr>${line("left", COLOURS.rule, 12, 8)}</w:pBdr>`, "", {
      basedOn: "BodyText",
      builtIn,
    }),
    paragraphStyle(
      "StudentSample",
      "Student Sample",
      `<w:pBdr>${line("left", COLOURS.example, 8, 8).replace("single", "double")}</w:pBdr>`,
      "",
      { basedOn: "BodyText" },
    ),
    paragraphStyle(
      "AnnotatedText",
      "Annotated Text",
      `<w:pBdr>${line("left", accent, 12, 8).replace("single", "dashed")}</w:pBdr>`,
      "",
      { basedOn: "BodyText" },
    ),
    paragraphStyle("Annotation", "Annotation", shading(COLOURS.tint), fontSize(10), { basedOn: "BodyText" }),
    paragraphStyle("Bibliography", "Bibliography", '<w:ind w:left="420" w:hanging="420"/>', "", {
      basedOn: "BodyText",
      builtIn,
    }),
    paragraphStyle("DefinedTerm", "Defined Term", KEEP + spacing(4, 0), "<w:b/><w:bCs/>", { next: "BodyText" }),
    paragraphStyle("Index1", "index 1", `${spacing(0, 2)}<w:ind w:left="360" w:hanging="360"/>`, fontSize(10), {
      builtIn,
    }),
    paragraphStyle("TableText", "Table Text", spacing(1, 1), fontSize(TABLE_TEXT_SIZE)),
    paragraphStyle("TableHead", "Table Head", "", "<w:b/><w:bCs/>", { basedOn: "TableText" }),
    paragraphStyle("FootnoteText", "footnote text", spacing(0, 2), fontSize(9), { builtIn }),
    paragraphStyle("Header", "header", "", small, { builtIn }),
    paragraphStyle("Footer", "footer", "", small, { builtIn }),
    characterStyle("Hyperlink", "Hyperlink", `${colour(link)}<w:u w:val="single"/>`),
    characterStyle("FootnoteReference", "footnote reference", '<w:vertAlign w:val="superscript"/>'),
    characterStyle("Term", "Term", "<w:b/><w:bCs/>"),
    characterStyle("InlineCode", "Inline Code", fonts(CODE_FONT)),
    ...tableStyles(),
  ];
}

export function languageXml(language: string): string {
  return `<w:lang w:val="${language}" w:eastAsia="${language}" w:bidi="${language}"/>`;
}

export function stylesXml(language: string, brand: Brand = {}): string {
  const defaults = `<w:rPrDefault><w:rPr>${fonts(brand.fonts?.body ?? FONT)}${fontSize(11)}${languageXml(language)}</w:rPr></w:rPrDefault><w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault>`;
  return `<w:styles ${xmlns("w")}><w:docDefaults>${defaults}</w:docDefaults>${ownStyles(brand).join("")}</w:styles>`;
}

/** Tells a program that lacks a font what kind to take in its place. */
export function fontTableXml(): string {
  const font = (name: string, family: string, pitch: string): string =>
    `<w:font w:name="${name}"><w:family w:val="${family}"/><w:pitch w:val="${pitch}"/></w:font>`;
  return `<w:fonts ${xmlns("w")}>${font(FONT, "swiss", "variable")}${font(CODE_FONT, "modern", "fixed")}${font(MATH_FONT, "roman", "variable")}</w:fonts>`;
}
