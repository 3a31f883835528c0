import { createRequire } from "node:module";
import type { IDomFacade } from "fontoxpath";
import { assetPath } from "../../../../support/assets.ts";
import { messageOf } from "../../../../support/errors.ts";
import { splitAttributeKey, XmlElement, type XmlNode } from "../../../xml/index.ts";
import { RecipeError } from "../errors.ts";
import { PREFIXES } from "./tests.ts";

/** What fontoxpath reads of a node. Everything else it asks of the facade. */
interface View {
  nodeType: number;
  nodeName?: string;
  localName?: string;
  name?: string;
  namespaceURI?: string | null;
  prefix?: string | null;
  target?: string;
  value?: string;
  node?: XmlNode;
  parent?: View;
  index?: number;
  children?: View[];
  attributes?: View[];
}

const NODE_TYPES = { element: 1, attribute: 2, text: 3, instruction: 7, comment: 8, document: 9 };

/** The elements that an XPath 3.1 expression selects. A name without a prefix is in the namespace of the root. */
export function selectByXPath(scope: XmlElement, expression: string): XmlElement[] {
  // Few recipes use XPath, and loading it would slow every other one down.
  const engine: typeof import("fontoxpath") = createRequire(assetPath("package.json"))("fontoxpath");
  const { facade, viewOf } = createFacade();
  const rootNs = (scope.closest((element) => !element.parent) ?? scope).ns;
  const namespaceResolver = (prefix: string): string | null => (prefix ? PREFIXES.get(prefix) : rootNs) || null;
  let views: View[];
  try {
    views = engine.evaluateXPathToNodes<View>(expression, viewOf(scope), facade, null, { namespaceResolver });
  } catch (error) {
    const reason = /\b[A-Z]{4}\d{4}\b.*/.exec(messageOf(error))?.[0] ?? messageOf(error);
    throw new RecipeError(`The XPath "${expression}" failed. ${reason}`, scope);
  }
  return views.map(({ node }) => {
    if (node instanceof XmlElement) return node;
    throw new RecipeError(`The XPath "${expression}" selects something that is not an element.`, scope);
  });
}

function createFacade(): { facade: IDomFacade; viewOf(node: XmlNode): View } {
  const views = new Map<XmlNode, View>();
  const viewOf = (node: XmlNode): View => {
    let view = views.get(node);
    if (view) return view;
    view = { nodeType: NODE_TYPES[node.kind], node };
    if (node.kind === "element") Object.assign(view, named(node.name, node.ns));
    if (node.kind === "instruction") view.target = node.target;
    views.set(node, view);
    return view;
  };
  const childrenOf = (view: View): View[] => {
    const nodes = view.node?.kind === "element" ? view.node.children : [];
    view.children ??= nodes.map((node, index) => Object.assign(viewOf(node), { index }));
    return view.children;
  };
  const parentOf = (view: View): View | null => {
    if (view.node) {
      view.parent ??= view.node.parent ? viewOf(view.node.parent) : { nodeType: NODE_TYPES.document, children: [view] };
    }
    return view.parent ?? null;
  };
  const sibling = (view: View, step: number): View | null => {
    const parent = view.node && parentOf(view);
    return (parent && childrenOf(parent)[(view.index ?? 0) + step]) ?? null;
  };
  const attributesOf = (parent: View): View[] => {
    parent.attributes ??= (parent.node?.kind === "element" ? parent.node.attributes() : []).map(([key, value]) => {
      const { uri, prefix, local } = splitAttributeKey(key);
      return { nodeType: NODE_TYPES.attribute, ...named(local, uri, prefix), value, parent };
    });
    return parent.attributes;
  };
  const facade = {
    getAllAttributes: attributesOf,
    getAttribute: ({ node }: View, name: string) => (node?.kind === "element" ? node.attr(name) : undefined) ?? null,
    getChildNodes: childrenOf,
    getData: ({ node, value }: View) => value ?? (node && node.kind !== "element" ? node.value : ""),
    getFirstChild: (view: View) => childrenOf(view)[0] ?? null,
    getLastChild: (view: View) => childrenOf(view).at(-1) ?? null,
    getNextSibling: (view: View) => sibling(view, 1),
    getPreviousSibling: (view: View) => sibling(view, -1),
    getParentNode: parentOf,
  };
  return { facade: facade as IDomFacade, viewOf };
}

function named(localName: string, uri: string, prefix?: string): Partial<View> {
  const name = prefix ? `${prefix}:${localName}` : localName;
  return { localName, name, nodeName: name, namespaceURI: uri || null, prefix: prefix ?? null };
}
