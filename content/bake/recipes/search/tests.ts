import { compile, type Options } from "css-select";
import { AttributeAction, type AttributeSelector, type Selector } from "css-what";
import { attributeKey, isElement, NS, type XmlElement, type XmlNode } from "../../../xml/index.ts";

type SimpleTest = (element: XmlElement) => boolean;

/** The prefixes that selectors and XPath know. */
export const PREFIXES: ReadonlyMap<string, string> = new Map(
  Object.entries({ ...NS, m: NS.mathml, h: NS.xhtml, c: NS.cnxml, col: NS.collxml, md: NS.mdml }),
);

export function namespaceOf(prefix: string | null): string | undefined {
  if (prefix === null || prefix === "*") return undefined;
  const uri = prefix === "" ? "" : PREFIXES.get(prefix);
  if (uri === undefined) throw new Error(`The prefix "${prefix}" is unknown`);
  return uri;
}

export function attributeTest(token: AttributeSelector): SimpleTest {
  const name = interned(attributeKey(namespaceOf(token.namespace) ?? "", token.name));
  const { action, value } = token;
  if (token.ignoreCase !== true) {
    if (action === AttributeAction.Exists) return (element) => element.attr(name) !== undefined;
    if (action === AttributeAction.Equals) return (element) => element.attr(name) === value;
    if (action === AttributeAction.Element && name === "class") return (element) => element.hasClass(value);
  }
  return generalTest({ ...token, name, namespace: null });
}

/** V8 keeps one copy of each property name, and tells such strings apart without reading them. */
function interned(text: string): string {
  return Object.keys({ [text]: true })[0] ?? text;
}

const adapter: Options<XmlNode, XmlElement>["adapter"] = {
  isTag: (node): node is XmlElement => isElement(node),
  getAttributeValue: (element, name) => element.attr(name),
  hasAttrib: (element, name) => element.attr(name) !== undefined,
  getName: (element) => element.name,
  getParent: (element) => element.parent ?? null,
  getChildren: (node) => (node.kind === "element" ? node.children : []),
  getSiblings: (node) => node.parent?.children ?? [node],
  getText: (node) => (node.kind === "element" ? node.text() : node.kind === "text" ? node.value : ""),
  removeSubsets: (nodes) => nodes,
};

export function generalTest(token: Selector): SimpleTest {
  // The tree changes between searches, so css-select must remember nothing about it.
  return compile<XmlNode, XmlElement>([[token]], { adapter, xmlMode: true, cacheResults: false });
}
