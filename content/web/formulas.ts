import { decodeXml, NS, parseXml, type XmlElement } from "../xml/index.ts";

/** Titles come first and are passed over, because slugs are made of their formulas' text. */
const TITLE_OR_FORMULA = /<nav\b.*?<\/nav>|<h1\b.*?<\/h1>|(<m:math(?: [^<>]*[^<>/])?>)(.*?)(?=<\/m:math>)/gs;
/** Anything but MathML that needs no change: another kind of node, an id, a link, a position, a namespace. */
const NEEDS_PARSING = /<(?!\/?m:)|<m:math|\s(?:id|href|data-sm|xmlns|\w+:[\w-]+)\s*=/;
const STAND_IN = /<\?formula (\d+)\?>/g;

export interface BookWithoutFormulas {
  html: XmlElement;
  /** Puts the formulas back into the text of the tree, or of a part of it, that was written with this MathML prefix. */
  restore(xhtml: string, prefix: "m" | ""): string;
}

/**
 * Parses a baked book but for the inside of its formulas, which is most of a mathematics book and which linking and
 * disassembling leave alone. The file has passed a hand-off, so that inside is known to be well-formed.
 */
export function parseWithoutFormulas(bytes: Uint8Array, file: string): BookWithoutFormulas {
  const text = decodeXml(bytes, file);
  const formulas: string[] = [];
  const setAside = (whole: string, startTag: string | undefined, inside: string): string =>
    startTag && !NEEDS_PARSING.test(inside) ? `${startTag}<?formula ${formulas.push(inside) - 1}?>` : whole;
  const html = parseXml(isPlain(text) ? text.replace(TITLE_OR_FORMULA, setAside) : text, file);
  const restore: BookWithoutFormulas["restore"] = (xhtml, prefix) => {
    if (formulas.length === 0) return xhtml;
    return xhtml.replace(STAND_IN, (_, index: string) => {
      const inside = formulas[Number(index)] as string;
      return prefix ? inside : inside.replaceAll("<m:", "<").replaceAll("</m:", "</");
    });
  };
  return { html, restore };
}

/** Whether `m:` always means MathML, and nothing in the file could be mistaken for a tag or a stand-in. */
function isPlain(text: string): boolean {
  const declarations = text.match(/xmlns:m\s*=\s*\S+?["']/g) ?? [];
  const mathml = declarations.every((declaration) => declaration.includes(NS.mathml));
  return mathml && !text.includes("<![CDATA[") && !text.includes("<?formula");
}
