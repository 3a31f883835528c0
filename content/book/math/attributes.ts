import { POSITION_ATTRIBUTE, type XmlElement } from "../../xml/index.ts";
import { backgroundOf, colourOf } from "../colours.ts";
import type { Feature, Losses } from "../features.ts";

const LENGTH = /^(-?\d*\.?\d+(e[mx]|in|[cm]m|p[xtc]|%)?|(negative)?((very){0,2}thi(n|ck)|medium)mathspace)$/;
const FLAG = /^(true|false)$/;
const VARIANT =
  /^(normal|bold|italic|bold-italic|double-struck|(bold-)?(fraktur|script|sans-serif)|sans-serif-(bold-)?italic|monospace)$/;
const several = (pattern: RegExp): RegExp =>
  new RegExp(`^(${pattern.source.slice(1, -1)})( +(${pattern.source.slice(1, -1)}))*$`);

type Rules = Readonly<Record<string, RegExp>>;

const FONT: Rules = { mathvariant: VARIANT, mathsize: new RegExp(`${LENGTH.source}|^(small|normal|big)$`) };
const ALIGN: Rules = { columnalign: several(/^(left|center|right)$/), rowalign: /^(top|bottom|center|baseline|axis)$/ };
const LINES = several(/^(none|solid|dashed)$/);
const PADDING = /^[+-]?\d*\.?\d+(e[mx]|in|[cm]m|p[xtc]|%|height|depth|width)?$/;

/** The elements of Presentation MathML that are kept, with the attributes and values that MathML 3 allows them. */
export const ATTRIBUTES = new Map<string, Rules>(
  Object.entries<Rules>({
    math: {
      id: /./,
      [POSITION_ATTRIBUTE]: /./,
      display: /^(block|inline)$/,
      alttext: /./,
      ...FONT,
      dir: /^rtl$/,
      displaystyle: FLAG,
    },
    mi: FONT,
    mn: FONT,
    mtext: FONT,
    ms: FONT,
    mo: {
      ...FONT,
      ...{
        stretchy: FLAG,
        fence: FLAG,
        separator: FLAG,
        largeop: FLAG,
        movablelimits: FLAG,
        accent: FLAG,
        symmetric: FLAG,
      },
      ...{ form: /^(pre|in|post)fix$/, lspace: LENGTH, rspace: LENGTH, minsize: LENGTH, maxsize: LENGTH },
    },
    mspace: { width: LENGTH, height: LENGTH, depth: LENGTH, linebreak: /^newline$/ },
    mrow: { dir: /^rtl$/ },
    mstyle: { ...FONT, dir: /^rtl$/, displaystyle: FLAG, scriptlevel: /^[+-]?\d+$/ },
    mfrac: { linethickness: new RegExp(`${LENGTH.source}|^(thin|medium|thick)$`), bevelled: FLAG },
    mover: { accent: FLAG },
    munder: { accentunder: FLAG },
    munderover: { accent: FLAG, accentunder: FLAG },
    menclose: { notation: /./ },
    mpadded: { width: PADDING, height: PADDING, depth: PADDING, lspace: PADDING, voffset: PADDING },
    mtable: {
      ...ALIGN,
      ...{ columnlines: LINES, rowlines: LINES, frame: /^(none|solid|dashed)$/, displaystyle: FLAG },
      ...{ columnspacing: several(LENGTH), rowspacing: several(LENGTH) },
    },
    mtr: ALIGN,
    mtd: { ...ALIGN, columnalign: /^(left|center|right)$/, columnspan: /^[1-9]\d*$/, rowspan: /^[1-9]\d*$/ },
    ...Object.fromEntries(
      "msqrt mroot msub msup msubsup mmultiscripts mphantom merror".split(" ").map((name) => [name, {}]),
    ),
  }),
);

/** The other attributes of MathML. They adjust sizes, gaps and line breaks, or have been read while tidying. */
const FINE_POINTS = new Set(
  `id class style xref other lang xml:lang xml:space title macros mode overflow maxwidth altimg altimg-width altimg-height
   altimg-valign cdgroup definitionURL encoding cd name src alt index valign color background mathcolor mathbackground dir
   fontfamily fontsize fontstyle fontweight scriptminsize scriptsizemultiplier infixlinebreakstyle decimalpoint
   linebreakstyle linebreakmultchar lineleading indentalign indentshift indenttarget indentalignfirst indentshiftfirst
   indentalignlast indentshiftlast lquote rquote open close separators numalign denomalign subscriptshift
   superscriptshift align groupalign alignmentscope columnwidth framespacing equalrows equalcolumns side minlabelspacing
   edge actiontype selection stackalign charalign charspacing longdivstyle position shift location crossout length
   leftoverhang rightoverhang mslinethickness`.split(/\s+/),
);
const KNOWN = new Set([...FINE_POINTS, ...[...ATTRIBUTES.values()].flatMap(Object.keys)]);

const FEATURE_OF: Readonly<Record<string, Feature>> = {
  href: "math-link",
  "xlink:href": "math-link",
  mathbackground: "math-background",
};

/** Leaves an element only the attributes that are valid on it, and tells of those whose meaning a format may lose. */
export function tidyAttributes(element: XmlElement, losses: Losses | undefined): void {
  const rules = ATTRIBUTES.get(element.name) ?? {};
  const colour = colourOf(element.attr("mathcolor") ?? element.attr("color"));
  const background = backgroundOf(element.attr("mathbackground") ?? element.attr("background"));
  const variant = rules.mathvariant && olderVariant(element);
  const kept: string[] = [];
  for (const [key, value] of element.attributes()) {
    const feature =
      key === "dir" && value === "rtl" ? "math-direction" : Object.hasOwn(FEATURE_OF, key) && FEATURE_OF[key];
    if (feature) losses?.feature(element, feature);
    else if (!KNOWN.has(key) && !/^(data-|aria-|\{)|mathspace$/.test(key))
      losses?.other(element, `the attribute "${key}" in a formula`);
    if (Object.hasOwn(rules, key) && rules[key]?.test(value.trim())) kept.push(key, value.trim());
  }
  element.attributeList = kept;
  element.setAttr("mathcolor", colour).setAttr("mathbackground", background);
  element.setAttr("mathvariant", element.attr("mathvariant") ?? variant);
}

/** These act where they are written, or mean something else on each element. */
const NOT_HANDED_DOWN =
  /^(id|class|style|width|height|depth|display(style)?|scriptlevel|alttext|dir|href|(math|font)[a-z]+|color|background|data-.*)$/;

/** `mstyle` and `math` may give any attribute to all the elements inside them that do not have it. */
export function handDown(style: XmlElement): void {
  for (const [key, value] of style.attributes()) {
    if (NOT_HANDED_DOWN.test(key) || !KNOWN.has(key)) continue;
    style.walk((inner) => {
      if (inner.name === "mstyle") return inner.attr(key) === undefined;
      // A row or cell takes its alignment from its table.
      if (!/^m(t[rd]|row|labeledtr|padded)$/.test(inner.name) && inner.attr(key) === undefined)
        inner.setAttr(key, value);
      return true;
    });
  }
}

/** MathML 1 had `fontweight` and `fontstyle`, and authors write "italics" or "bolditalic". */
function olderVariant(element: XmlElement): string | undefined {
  const said = ["mathvariant", "fontweight", "fontstyle"].map((name) => element.attr(name)).join();
  const variant = ["bold", "italic"].filter((word) => said.includes(word)).join("-");
  return variant || (element.attr("fontstyle") === "normal" ? "normal" : undefined);
}
