import { svgText, withPlainCss } from "../../book/svg.ts";
import type { Report } from "../../diagnostics/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import type { Fonts } from "./fonts.ts";
import { pdfHtmlInSvg, pdfUnknownCss } from "./problems.ts";

const FAMILY_ATTRIBUTE = /(\sfont-family\s*=\s*)("[^"]*"|'[^']*')/g;
/** In a style attribute or a style sheet. A quotation mark that has no partner ends the attribute. */
const FAMILY_PROPERTY = /(font-family\s*:)((?:'[^'"<>;=]*'|"[^'"<>;=]*"|&quot;|&apos;|[^'"<>;}])*)/g;

const MONOSPACE = /mono|courier|consol/;
const SERIF = /(?<!sans.?)serif|times|georgia|garamond|cambria|palatino/;

/**
 * Has an SVG name only the book's fonts: the one that it asks for if that is among them, else one of its kind. Typst
 * would look among the machine's fonts, so that the PDF would depend on where it was made.
 */
export function withBookFonts(svg: Uint8Array, { families }: Fonts): string | Uint8Array {
  const choose = (list: string): string => {
    const asked = list.replace(/["']|&quot;|&apos;/g, "").toLowerCase();
    const names = asked.split(",").map((name) => name.trim());
    const own = names.flatMap((name) => families.body.filter((family) => family.toLowerCase() === name))[0];
    const kind = MONOSPACE.test(asked) ? families.code : SERIF.test(asked) ? families.body : families.heading;
    // A family such as "Source Sans 3" is no CSS identifier, and must be quoted.
    return `&quot;${(own ?? kind[0] ?? "").replace(/["'<>&]/g, "")}&quot;`;
  };
  const text = svgText(svg);
  // What cannot be decoded is left for Typst to refuse.
  if (text === undefined) return svg;
  return withPlainCss(text)
    .text.replace(/<!\[CDATA\[(.*?)\]\]>/gs, (_, data: string) => data.replaceAll("&", "&amp;").replaceAll("<", "&lt;"))
    .replace(FAMILY_ATTRIBUTE, (_, name: string, value: string) => `${name}"${choose(value)}"`)
    .replace(FAMILY_PROPERTY, (_, name: string, value: string) => name + choose(value));
}

/** Warns of what Typst will not draw as a browser does. */
export function checkSvg(img: XmlElement, picture: string, svg: Uint8Array, report: Report): void {
  const text = svgText(svg) ?? "";
  const css = withPlainCss(text).unknown;
  if (css) report(pdfUnknownCss(img, { picture, css }));
  // Diagram editors put their labels in as HTML, at best with plain text as the other choice.
  if (text.includes("<foreignObject") && !text.includes("<switch")) report(pdfHtmlInSvg(img, { picture }));
}
