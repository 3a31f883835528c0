import { emu, OfficePackage, xmlns } from "../ooxml/package.ts";
import type { TemplateFile } from "../ooxml/template.ts";
import { type Brand, themeXml } from "../ooxml/theme.ts";

/** In points. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

const SLIDE = { width: 960, height: 540 };
const TITLE: Box = { x: 48, y: 22, width: 864, height: 60 };
const CONTENT: Box = { x: 48, y: 100, width: 864, height: 394 };
const DECK_TITLE: Box = { x: 72, y: 120, width: 816, height: 180 };
const SUBTITLE: Box = { x: 72, y: 330, width: 816, height: 80 };
const CREDIT: Box = { x: 72, y: 414, width: 816, height: 96 };
const CAPTION: Box = { ...CONTENT, y: 434, height: 60 };
const FOOTER: Box = { x: 48, y: 504, width: 780, height: 24 };
const NUMBER: Box = { x: 842, y: 504, width: 70, height: 24 };

/** In points, as the master has them. */
const SIZES = { deckTitle: 44, title: 28, body: 24, caption: 16 };
export const PARAGRAPH_GAP = 0.3;

/** The name of the layout for a figure or table with its caption. */
export const CAPTIONED = "Figure with Caption";
export const PRESENTATION = "ppt/presentation.xml";
export const NAMESPACES = xmlns("a", "r", "p");

const PLACEHOLDERS = {
  deckTitle: '<p:ph type="ctrTitle"/>',
  subtitle: '<p:ph type="subTitle" idx="1"/>',
  title: '<p:ph type="title"/>',
  body: '<p:ph type="body" idx="1"/>',
  caption: '<p:ph type="body" sz="quarter" idx="13"/>',
  credit: '<p:ph type="body" sz="quarter" idx="14"/>',
  footer: '<p:ph type="ftr" sz="quarter" idx="11"/>',
  number: '<p:ph type="sldNum" sz="quarter" idx="12"/>',
};
export type Placeholder = keyof typeof PLACEHOLDERS;

export function placeXml({ x, y, width, height }: Box): string {
  return `<a:off x="${emu(x)}" y="${emu(y)}"/><a:ext cx="${emu(width)}" cy="${emu(height)}"/>`;
}

export function rectangleXml(box: Box): string {
  return `<a:xfrm>${placeXml(box)}</a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>`;
}

export function fill(colour: string): string {
  return `<a:solidFill><a:schemeClr val="${colour}"/></a:solidFill>`;
}

export function shapeTree(shapes: string): string {
  return `<p:spTree><p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>${shapes}</p:spTree>`;
}

export function slideNumberXml(text: string): string {
  return `<a:p><a:fld id="{B6F15528-21DE-4FAA-801E-634DDDAF4B2B}" type="slidenum"><a:t>${text}</a:t></a:fld></a:p>`;
}

const idOf = (kind: Placeholder): number => Object.keys(PLACEHOLDERS).indexOf(kind) + 2;

function placeholder(kind: Placeholder, box: Box, anchor: string, style = ""): string {
  const body = `<a:bodyPr lIns="0" tIns="0" rIns="0" bIns="0" anchor="${anchor}"><a:normAutofit/></a:bodyPr>`;
  const names = `<p:cNvPr id="${idOf(kind)}" name="${kind}"/><p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr><p:nvPr>${PLACEHOLDERS[kind]}</p:nvPr>`;
  const text = kind === "number" ? slideNumberXml("‹#›") : "<a:p/>";
  return `<p:sp><p:nvSpPr>${names}</p:nvSpPr><p:spPr>${rectangleXml(box)}</p:spPr><p:txBody>${body}<a:lstStyle>${style}</a:lstStyle>${text}</p:txBody></p:sp>`;
}

function bar(box: Box, colour: string): string {
  return `<p:sp><p:nvSpPr><p:cNvPr id="20" name="Rule"/><p:cNvSpPr/><p:nvPr userDrawn="1"/></p:nvSpPr><p:spPr>${rectangleXml(box)}${fill(colour)}<a:ln><a:noFill/></a:ln></p:spPr></p:sp>`;
}

function plainStyle(size: number, colour: string, { align = "l", bold = 0, font = "mn" } = {}): string {
  const run = `<a:defRPr sz="${size * 100}" b="${bold}">${fill(colour)}<a:latin typeface="+${font}-lt"/></a:defRPr>`;
  return `<a:lvl1pPr marL="0" indent="0" algn="${align}"><a:buNone/>${run}</a:lvl1pPr>`;
}

const FURNITURE =
  placeholder("footer", FOOTER, "ctr", plainStyle(12, "tx2")) +
  placeholder("number", NUMBER, "ctr", plainStyle(12, "tx2", { align: "r" }));
const HEAD = placeholder("title", TITLE, "ctr");
const background = (colour: string): string => `<p:bg><p:bgPr>${fill(colour)}<a:effectLst/></p:bgPr></p:bg>`;

function layout(name: string, attributes: string, shapes: string, behind = ""): string {
  return `<p:sldLayout ${NAMESPACES} ${attributes} preserve="1"><p:cSld name="${name}">${behind}${shapeTree(shapes)}</p:cSld><p:clrMapOvr><a:masterClrMapping/></p:clrMapOvr></p:sldLayout>`;
}

const LAYOUTS = {
  opening: layout(
    "Title Slide",
    'showMasterSp="0" type="title"',
    bar({ x: 72, y: 312, width: 120, height: 5 }, "accent3") +
      placeholder("deckTitle", DECK_TITLE, "b", plainStyle(SIZES.deckTitle, "bg1", { bold: 1, font: "mj" })) +
      placeholder("subtitle", SUBTITLE, "t", plainStyle(24, "bg1")) +
      placeholder("credit", CREDIT, "b", plainStyle(13, "bg2")),
    background("accent1"),
  ),
  text: layout("Title and Text", 'type="tx"', HEAD + placeholder("body", CONTENT, "t") + FURNITURE),
  captioned: layout(
    CAPTIONED,
    'userDrawn="1"',
    HEAD + placeholder("caption", CAPTION, "t", plainStyle(SIZES.caption, "tx1")) + FURNITURE,
  ),
  bare: layout("Title Only", 'type="titleOnly"', HEAD + FURNITURE),
};
export type Layout = keyof typeof LAYOUTS;

/** The ids of masters and layouts share one range, which begins here. */
const MASTER_ID = 2147483648;

const ACCENTS = [1, 2, 3, 4, 5, 6].map((n) => `accent${n}="accent${n}"`).join(" ");
export const COLOUR_MAP = `<p:clrMap bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2" ${ACCENTS} hlink="hlink" folHlink="folHlink"/>`;

function masterXml(layoutRelationships: string[]): string {
  const shapes =
    bar({ x: TITLE.x, y: 84, width: TITLE.width, height: 1.5 }, "accent1") +
    HEAD +
    placeholder("body", CONTENT, "t") +
    FURNITURE;
  const levels = [1, 2, 3, 4, 5].map(
    (n) =>
      `<a:lvl${n}pPr marL="${emu(24 * n)}" indent="${emu(-24)}"><a:spcBef><a:spcPct val="${PARAGRAPH_GAP * 100_000}"/></a:spcBef><a:buFont typeface="Arial"/><a:buChar char="•"/><a:defRPr sz="${SIZES.body * 100}">${fill("tx1")}<a:latin typeface="+mn-lt"/></a:defRPr></a:lvl${n}pPr>`,
  );
  return [
    `<p:sldMaster ${NAMESPACES}><p:cSld>${background("bg1")}${shapeTree(shapes)}</p:cSld>`,
    COLOUR_MAP,
    `<p:sldLayoutIdLst>${layoutRelationships.map((id, index) => `<p:sldLayoutId id="${MASTER_ID + index + 1}" r:id="${id}"/>`).join("")}</p:sldLayoutIdLst>`,
    `<p:txStyles><p:titleStyle>${plainStyle(SIZES.title, "accent1", { bold: 1, font: "mj" })}</p:titleStyle>`,
    `<p:bodyStyle>${levels.join("")}</p:bodyStyle><p:otherStyle>${plainStyle(18, "tx1")}</p:otherStyle></p:txStyles></p:sldMaster>`,
  ].join("");
}

/** The template for a book that has none of its own. */
export function usualTemplate(brand: Brand = {}): TemplateFile {
  const file = new OfficePackage(PRESENTATION);
  const master = "ppt/slideMasters/slideMaster1.xml";
  const layouts = Object.values(LAYOUTS).map((xml, index) => {
    const part = file.add(`ppt/slideLayouts/slideLayout${index + 1}.xml`, "presentationml.slideLayout", xml);
    file.from(part).to("slideMaster", master);
    return file.from(master).to("slideLayout", part);
  });
  file.from(master).to("theme", file.add("ppt/theme/theme1.xml", "theme", themeXml(brand)));
  const id = file
    .from(PRESENTATION)
    .to("slideMaster", file.add(master, "presentationml.slideMaster", masterXml(layouts)));
  const masters = `<p:sldMasterIdLst><p:sldMasterId id="${MASTER_ID}" r:id="${id}"/></p:sldMasterIdLst>`;
  const size = `<p:sldSz cx="${emu(SLIDE.width)}" cy="${emu(SLIDE.height)}"/>`;
  file.add(
    PRESENTATION,
    "presentationml.presentation.main",
    `<p:presentation ${NAMESPACES}>${masters}${size}</p:presentation>`,
  );
  return { file: "", bytes: file.bytes() };
}

export const TABLE_STYLE = "{6B1C3A52-7E0D-4F39-9C41-5D2A8E7F1B60}";

export function tableStylesXml(): string {
  const rules = ["left", "right", "top", "bottom", "insideH", "insideV"].map(
    (side) => `<a:${side}><a:ln w="9525">${fill("accent4")}</a:ln></a:${side}>`,
  );
  const text = (bold: string): string =>
    `<a:tcTxStyle b="${bold}"><a:fontRef idx="minor"/><a:schemeClr val="dk1"/></a:tcTxStyle>`;
  const whole = `<a:wholeTbl>${text("off")}<a:tcStyle><a:tcBdr>${rules.join("")}</a:tcBdr><a:fill><a:noFill/></a:fill></a:tcStyle></a:wholeTbl>`;
  return `<a:tblStyleLst ${xmlns("a")} def="${TABLE_STYLE}"><a:tblStyle styleId="${TABLE_STYLE}" styleName="Book Table">${whole}</a:tblStyle></a:tblStyleLst>`;
}
