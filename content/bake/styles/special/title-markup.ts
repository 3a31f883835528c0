import { h, type XmlNode, XmlText } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { titleElementOf } from "../engine/structure.ts";

const EMPHASIS = /<emphasis effect="(\w+)">(.*?)<\/emphasis>/g;

function parse(text: string): XmlNode[] {
  const nodes: XmlNode[] = [];
  let end = 0;
  for (const { 0: whole, 1: effect, 2: words, index } of text.matchAll(EMPHASIS)) {
    nodes.push(new XmlText(text.slice(end, index)), h("emphasis", { effect }, words));
    end = index + whole.length;
  }
  return [...nodes, new XmlText(text.slice(end))];
}

/** A collection's titles are plain text, so authors have written emphasis into them as escaped tags. */
export function readEscapedEmphasis({ chapters }: Baking): void {
  for (const chapter of chapters) {
    const title = titleElementOf(chapter.element);
    if (!title || title.elements().length > 0) continue;
    title.replaceChildren(parse(title.text()));
    chapter.title = [new XmlText(title.text())];
  }
}
