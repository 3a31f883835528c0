import type { XmlElement } from "../xml/index.ts";
import { isFootnote, isFootnoteCall, isHidden, isMath } from "./markup.ts";
import { formulaText, shifted } from "./math/text.ts";

export interface PlainTextOptions {
  without?(element: XmlElement): boolean;
  /** Only joins the characters, so that one half is "12". The addresses of pages are made so, and must stay. */
  literal?: boolean;
}

/** The words that a reader sees, on one line and without footnotes. Formulas keep their meaning, as in "1/2" or "10³". */
export function plainText(element: XmlElement, { without, literal }: PlainTextOptions = {}): string {
  const read = (parent: XmlElement): string => {
    if (!literal && isMath(parent)) return formulaText(parent);
    let text = parent.name === "br" ? " " : "";
    for (const child of parent.children) {
      if (child.kind === "text") text += child.value;
      else if (child.kind === "element" && isRead(child) && !without?.(child)) text += read(child);
    }
    const shift = !literal && (parent.name === "sub" || parent.name === "sup") && parent.name;
    return shift && !/^(st|nd|rd|th|e|er|[ao])$/.test(shift === "sup" ? text : "") ? shifted(text, shift) : text;
  };
  return read(element)
    .replace(/[ \t\n\r]+/g, " ")
    .replace(/^ | $/g, "");
}

function isRead(element: XmlElement): boolean {
  return (
    !element.name.startsWith("annotation") && !isHidden(element) && !isFootnoteCall(element) && !isFootnote(element)
  );
}
