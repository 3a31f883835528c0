import type { Publishing } from "../../../schemas/hand-offs/publishing.ts";
import type { PrintDesign } from "../../../schemas/print-design.ts";
import { lengthInPoints } from "../../book/index.ts";
import { BookError } from "../../diagnostics/index.ts";
import { inLanguage } from "../../languages/index.ts";
import { pdfPageTooSmall } from "./problems.ts";

interface Size {
  width: number;
  height: number;
}

/** A print design with nothing left out, and its lengths in points. */
export interface Design {
  page: Size;
  margins: Record<"top" | "bottom" | "inside" | "outside", number>;
  /** What the margins leave. */
  area: Size;
  fonts: Required<NonNullable<PrintDesign["fonts"]>>;
  colors: Required<NonNullable<PrintDesign["colors"]>>;
  justify: boolean;
  /** In the book's language. */
  footer: string | undefined;
  /** Only for the printer's edition. `rim` is all that is trimmed off each edge: the bleed, and the room for the marks. */
  press?: { bleed: number; rim: number; leaf: number; allowance: number } | undefined;
}

/** In points. */
const ROOM_FOR_MARKS = 18;

export function completePress({ press = {} }: PrintDesign): NonNullable<Design["press"]> {
  const length = (text: string): number => lengthInPoints(text, 0) ?? 0;
  const bleed = length(press.bleed ?? "0.125in");
  return {
    bleed,
    rim: bleed + (press.cropMarks === false ? 0 : ROOM_FOR_MARKS),
    leaf: length(press.leafThickness ?? "0.1mm"),
    allowance: length(press.spineAllowance ?? "1mm"),
  };
}

const PAPER = {
  letter: { width: 612, height: 792 },
  a4: { width: 595.28, height: 841.89 },
  a5: { width: 419.53, height: 595.28 },
  b5: { width: 498.9, height: 708.66 },
};

const LEAST_AREA = 144;

export function completeDesign(design: PrintDesign, language: string, brand: Publishing["brand"] = {}): Design {
  const length = (text: string): number => lengthInPoints(text, 0) ?? 0;
  const size = design.pageSize ?? (/^en\b/i.test(language) ? "letter" : "a4");
  const page = typeof size === "string" ? PAPER[size] : { width: length(size.width), height: length(size.height) };
  const margin = (asked: string | undefined, usual: number): number => (asked ? length(asked) : Math.round(usual));
  const margins = {
    top: margin(design.margins?.top, page.height * 0.095),
    bottom: margin(design.margins?.bottom, page.height * 0.085),
    inside: margin(design.margins?.inside, page.width * 0.135),
    outside: margin(design.margins?.outside, page.width * 0.115),
  };
  const area = {
    width: page.width - margins.inside - margins.outside,
    height: page.height - margins.top - margins.bottom,
  };
  if (Math.min(area.width, area.height) < LEAST_AREA) throw new BookError(pdfPageTooSmall(undefined, area));
  return {
    page,
    margins,
    area,
    fonts: {
      body: "STIX Two Text",
      heading: "Source Sans 3",
      math: "STIX Two Math",
      code: "DejaVu Sans Mono",
      size: 10.5,
      ...design.fonts,
      ...brand.fonts,
    },
    colors: { primary: "#17405c", accent: "#a8480f", link: "#12608f", notes: {}, ...design.colors, ...brand.colors },
    justify: design.justify ?? true,
    footer: brand.footer ?? inLanguage(design.footer, language),
  };
}
