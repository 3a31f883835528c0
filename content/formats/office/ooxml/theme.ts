import type { PrintBook } from "../../../book/index.ts";
import { xmlns } from "./package.ts";

export const COLOURS = {
  text: "1F2328",
  accent: "17405C",
  tint: "E4EEF5",
  example: "1D5B43",
  exampleTint: "E3F1EA",
  rule: "9AA7B1",
  muted: "56616B",
  link: "0B5CAD",
};
export const FONT = "Calibri";
export const CODE_FONT = "Consolas";
export const MATH_FONT = "Cambria Math";

export type Brand = PrintBook["brand"];

export function coloursOf({ colors = {} }: Brand): typeof COLOURS {
  return {
    ...COLOURS,
    accent: colors.primary?.slice(1) ?? COLOURS.accent,
    link: colors.link?.slice(1) ?? COLOURS.link,
  };
}

/** Slides take their colours and fonts from the theme, so that a teacher can change them in one place. */
export function themeXml(brand: Brand = {}): string {
  const { text, accent, tint, example, rule, muted, link } = coloursOf(brand);
  const scheme = {
    dk1: text,
    lt1: "FFFFFF",
    dk2: muted,
    lt2: tint,
    accent1: accent,
    accent2: example,
    accent3: brand.colors?.accent?.slice(1) ?? "F0C36B",
    accent4: rule,
    accent5: "5C2333",
    accent6: "3B3166",
    hlink: link,
    folHlink: "5B3F8C",
  };
  const colours = Object.entries(scheme).map(([name, value]) => `<a:${name}><a:srgbClr val="${value}"/></a:${name}>`);
  const font = (family = FONT): string => `<a:latin typeface="${family}"/><a:ea typeface=""/><a:cs typeface=""/>`;
  const fill = '<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>';
  const thrice = (list: string, item: string): string => `<a:${list}>${item.repeat(3)}</a:${list}>`;
  return [
    `<a:theme ${xmlns("a")} name="Textbook"><a:themeElements>`,
    `<a:clrScheme name="Textbook">${colours.join("")}</a:clrScheme>`,
    `<a:fontScheme name="Textbook"><a:majorFont>${font(brand.fonts?.heading)}</a:majorFont><a:minorFont>${font(brand.fonts?.body)}</a:minorFont></a:fontScheme>`,
    '<a:fmtScheme name="Textbook">',
    thrice("fillStyleLst", fill),
    thrice("lnStyleLst", `<a:ln w="9525">${fill}</a:ln>`),
    thrice("effectStyleLst", "<a:effectStyle><a:effectLst/></a:effectStyle>"),
    thrice("bgFillStyleLst", fill),
    "</a:fmtScheme></a:themeElements></a:theme>",
  ].join("");
}
