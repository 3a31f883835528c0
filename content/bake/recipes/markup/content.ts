import { NS, type XmlElement, type XmlNode, XmlText } from "../../../xml/index.ts";
import { RecipeError } from "../errors.ts";

/** What can be put into an element or a template. A string is always text, never markup. Empty values are left out. */
export type Insertable =
  XmlNode | { raw: XmlElement } | string | number | false | null | undefined | Iterable<Insertable>;

export function toNodes(content: Insertable, nodes: XmlNode[] = []): XmlNode[] {
  if (content === undefined || content === null || content === false || content === "") return nodes;
  if (typeof content === "string" || typeof content === "number") nodes.push(new XmlText(String(content)));
  else if (typeof content !== "object") throw new RecipeError(`A ${typeof content} cannot be put into a document.`);
  else if ("kind" in content) nodes.push(content);
  else if (Symbol.iterator in content) for (const item of content) toNodes(item, nodes);
  else if ("raw" in content) nodes.push(content.raw);
  else throw new RecipeError("Only text, numbers, elements, markup and lists of them can be put into a document.");
  return nodes;
}

/** Takes many nodes out of their parents in one pass over each, where one by one would be quadratic. */
export function detachAll(nodes: readonly XmlNode[]): void {
  const parents = new Set<XmlElement>();
  for (const node of nodes) {
    if (node.parent) parents.add(node.parent);
    node.parent = undefined;
  }
  for (const parent of parents) parent.children = parent.children.filter((child) => child.parent === parent);
}

/** Templates make XHTML. In a document of another vocabulary, what they made takes that one's namespace. */
export function adoptNamespace(nodes: XmlNode[], ns: string): XmlNode[] {
  if (ns === NS.xhtml) return nodes;
  for (const node of nodes) {
    if (node.kind !== "element" || node.source) continue;
    if (node.ns === NS.xhtml) node.ns = ns;
    adoptNamespace(node.children, ns);
  }
  return nodes;
}
