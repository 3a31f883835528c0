import { type Content, h, type XmlElement, type XmlNode } from "../../../xml/index.ts";
import { type Handler, isBlank, isCnxml, type State } from "../state.ts";

const BLOCKS = ["table", "figure", "note", "equation", "exercise", "example", "rule", "definition", "section", "div"];

/** HTML allows no block in a paragraph, so the paragraph is cut at each. Its first part keeps its attributes. */
export const para: Handler = (node, state) => {
  if (isCnxml(node.parent, "footnote")) return unwrapped(node, state);
  // Readers' highlights count a paragraph's text nodes, and enki keeps none before a title.
  const start = node.children.findIndex((child) => !isBlank(child));
  const children = isCnxml(node.children[start], "title") ? node.children.slice(start) : node.children;
  if (!children.some(isBlock)) {
    return state.thenFootnotes(() => state.make("p", node).append(children.map((child) => state.one(child))));
  }
  const parts: Content[] = [];
  let run: XmlNode[] = [];
  const endRun = (): void => {
    if (run.every(isBlank)) return;
    const p = parts.length === 0 ? state.make("p", node) : state.mark(h("p"), node);
    parts.push(p.append(run.map((child) => state.one(child))));
  };
  return state.thenFootnotes(() => {
    for (const child of children) {
      if (isBlock(child)) {
        endRun();
        run = [];
        parts.push(state.one(child));
      } else run.push(child);
    }
    endRun();
    return parts;
  });
};

function isBlock(node: XmlNode): boolean {
  if (node.kind !== "element") return false;
  const display = node.attr("display");
  if (isCnxml(node, "list", "media", "preformat")) return display !== "inline";
  return isCnxml(node, "code") ? display === "block" : isCnxml(node, ...BLOCKS);
}

/** A footnote is shown as one run of text, so line breaks part its paragraphs. */
function unwrapped(node: XmlElement, state: State): Content {
  const several = node.parent?.children.some((other) => other !== node && isCnxml(other, "para"));
  return [state.all(node), several && h("br")];
}
