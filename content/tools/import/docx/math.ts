import { properSymbols } from "../../../assemble/cnxml/characters.ts";
import { type Attributes, type Content, createElement, NS, type XmlElement } from "../../../xml/index.ts";
import { attribute, isOn, setting } from "./package.ts";

const m = (name: string, attributes: Attributes, ...content: Content[]): XmlElement =>
  createElement(NS.mathml, name, attributes, ...content);
const mo = (sign: string, attributes: Attributes = {}): XmlElement => m("mo", attributes, sign);

/** Word stores an accent as a combining mark, which needs a letter before it. */
const ACCENTS: Readonly<Record<string, string>> = {
  "\u0300": "`",
  "\u0301": "´",
  "\u0302": "^",
  "\u0303": "~",
  "\u0304": "¯",
  "\u0305": "¯",
  "\u0306": "˘",
  "\u0307": "˙",
  "\u0308": "¨",
  "\u030a": "˚",
  "\u030c": "ˇ",
  "\u20d6": "←",
  "\u20d7": "→",
  "\u20e1": "↔",
};
const VARIANTS: Readonly<Record<string, string>> = { p: "normal", b: "bold", bi: "bold-italic" };

/** A formula of Word's as MathML. `unknown` is told of each part of which only the content is kept. */
export function mathOf(formula: XmlElement, display: boolean, unknown: (name: string) => void): XmlElement {
  const all = (parent: XmlElement | undefined): XmlElement[] => parent?.elements().flatMap(one) ?? [];
  const row = (parent: XmlElement | undefined): XmlElement => {
    const parts = all(parent);
    return parts.length === 1 && parts[0] ? parts[0] : m("mrow", {}, parts);
  };

  function one(element: XmlElement): XmlElement | XmlElement[] {
    const { name } = element;
    if (/Pr$|^(?:del|moveFrom|bookmark\w+|proofErr|commentRange\w+)$/.test(name)) return [];
    const properties = element.child(`${name}Pr`);
    const part = (child: string): XmlElement => row(element.child(child));
    const sign = (key: string, usual: string): string =>
      setting(properties, key) ?? (properties?.child(key) ? "" : usual);
    switch (name) {
      case "r":
        return tokens(element);
      case "f": {
        const type = setting(properties, "type");
        if (type === "lin") return m("mrow", {}, part("num"), mo("/"), part("den"));
        return m(
          "mfrac",
          { linethickness: type === "noBar" && "0", bevelled: type === "skw" && "true" },
          part("num"),
          part("den"),
        );
      }
      case "sSub":
        return m("msub", {}, part("e"), part("sub"));
      case "sSup":
        return m("msup", {}, part("e"), part("sup"));
      case "sSubSup":
        return m("msubsup", {}, part("e"), part("sub"), part("sup"));
      case "sPre":
        return m("mmultiscripts", {}, part("e"), m("mprescripts", {}), part("sub"), part("sup"));
      case "rad":
        return isOn(properties, "degHide") || !element.child("deg")?.text().trim()
          ? m("msqrt", {}, all(element.child("e")))
          : m("mroot", {}, part("e"), part("deg"));
      case "d": {
        const [open, close] = [sign("begChr", "("), sign("endChr", ")")];
        const inner = element
          .elements("e")
          .map((each, index) => [index > 0 && sign("sepChr", "|") && mo(sign("sepChr", "|")), row(each)]);
        return m("mrow", {}, open && mo(open), inner, close && mo(close));
      }
      case "nary": {
        const operator = sign("chr", "∫") || "∫";
        const [below, above] = ["sub", "sup"].map(
          (side) => !isOn(properties, `${side}Hide`) && element.child(side)?.text().trim() && part(side),
        );
        const isStacked =
          (setting(properties, "limLoc") ?? (/[∫-∳]/.test(operator) ? "subSup" : "undOvr")) === "undOvr";
        const layout = `m${below ? (isStacked ? "under" : "sub") : ""}${above ? (isStacked ? "over" : "sup") : ""}`;
        return m(
          "mrow",
          {},
          below || above ? m(layout, {}, mo(operator), below, above) : mo(operator),
          all(element.child("e")),
        );
      }
      case "acc": {
        const mark = sign("chr", "\u0302");
        return m("mover", { accent: "true" }, part("e"), mo(ACCENTS[mark] ?? mark));
      }
      case "bar":
        return setting(properties, "pos") === "top"
          ? m("mover", { accent: "true" }, part("e"), mo("¯"))
          : m("munder", {}, part("e"), mo("_"));
      case "groupChr":
        return m(
          setting(properties, "pos") === "top" ? "mover" : "munder",
          {},
          part("e"),
          mo(sign("chr", "⏟"), { stretchy: "true" }),
        );
      case "limLow":
        return m("munder", {}, part("e"), part("lim"));
      case "limUpp":
        return m("mover", {}, part("e"), part("lim"));
      case "func":
        return m("mrow", {}, part("fName"), mo("\u2061"), part("e"));
      case "m": {
        const columnalign = properties
          ?.findAll((each) => each.name === "mcPr")
          .flatMap((column) =>
            Array(Math.min(Number(setting(column, "count")) || 1, 64)).fill(setting(column, "mcJc") ?? "center"),
          );
        const rows = element.elements("mr").map((line) =>
          m(
            "mtr",
            {},
            line.elements("e").map((cell) => m("mtd", {}, all(cell))),
          ),
        );
        return m(
          "mtable",
          { columnalign: columnalign?.some((align) => align !== "center") && columnalign.join(" ") },
          rows,
        );
      }
      case "eqArr":
        return aligned(element.elements("e").map(all));
      case "borderBox": {
        const sides = ["Top", "Bot", "Left", "Right"]
          .filter((side) => !isOn(properties, `hide${side}`))
          .map((side) => side.toLowerCase().replace("bot", "bottom"));
        const strikes = Object.entries({
          H: "horizontal",
          V: "vertical",
          BLTR: "updiagonal",
          TLBR: "downdiagonal",
        }).flatMap(([key, way]) => (isOn(properties, `strike${key}`) ? `${way}strike` : []));
        return m(
          "menclose",
          { notation: [...(sides.length === 4 ? ["box"] : sides), ...strikes].join(" ") },
          all(element.child("e")),
        );
      }
      case "phant":
        return isOn(properties, "show") === false ? m("mphantom", {}, all(element.child("e"))) : part("e");
      default:
        if (!/^(?:box|e|oMath|ins|moveTo|sdt|sdtContent|hyperlink|smartTag)$/.test(name)) unknown(name);
        return all(element);
    }
  }
  return m("math", { display: display && "block" }, all(formula));
}

/** In an array of equations, each `&` marks a place at which the lines are aligned. */
function aligned(lines: XmlElement[][]): XmlElement {
  const rows = lines.map((parts) => {
    const cells = [m("mtd", {})];
    for (const part of parts) {
      if (part.name === "mo" && part.text() === "&") cells.push(m("mtd", {}));
      else cells.at(-1)?.append(part);
    }
    return m("mtr", {}, cells);
  });
  return m("mtable", { columnalign: rows.some(({ children }) => children.length > 1) ? "right left" : "left" }, rows);
}

function tokens(run: XmlElement): XmlElement[] {
  const pieces = run
    .elements()
    .map((child) => (child.name === "t" ? child.text() : child.name === "sym" ? symbolOf(child) : ""));
  const text = properSymbols(pieces.join("")).replace(/[\u200b\u2061-\u2064]/g, "");
  const own = run.elements("rPr").find(({ ns }) => ns.endsWith("/math"));
  if (isOn(own, "nor") || !run.ns.endsWith("/math"))
    return text ? [m("mtext", {}, text.replace(/^ | $/g, "\u00a0"))] : [];
  const [style = "i", script] = [setting(own, "sty"), setting(own, "scr")];
  const mathvariant = script && script !== "roman" ? script : VARIANTS[style];
  // Upright letters make a word, such as "sin". Each slanted one is a variable.
  const pattern = style === "p" ? /\d+(?:[.,]\d+)*|\p{L}+|\s+|./gu : /\d+(?:[.,]\d+)*|\s+|./gu;
  return (text.match(pattern) ?? []).map((token) => {
    if (/^\d/.test(token)) return m("mn", { mathvariant: style.startsWith("b") && "bold" }, token);
    if (/^\s/.test(token)) return m("mtext", {}, token.replaceAll(" ", "\u00a0"));
    if (!/^[\p{L}∞∅]/u.test(token)) return mo(token === "-" ? "−" : token === "'" ? "′" : token);
    return m("mi", { mathvariant: (mathvariant !== "normal" || token.length === 1) && mathvariant }, token);
  });
}

/** The character of a `sym`, in the private range where a symbol font's characters are kept. */
export function symbolOf(symbol: XmlElement): string {
  const code = Number.parseInt(attribute(symbol, "char") ?? "", 16);
  return code >= 0x20 && code <= 0xf8ff ? String.fromCharCode(code < 0x100 ? code + 0xf000 : code) : "";
}
