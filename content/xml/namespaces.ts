export const NS = {
  xhtml: "http://www.w3.org/1999/xhtml",
  mathml: "http://www.w3.org/1998/Math/MathML",
  svg: "http://www.w3.org/2000/svg",
  cnxml: "http://cnx.rice.edu/cnxml",
  collxml: "http://cnx.rice.edu/collxml",
  mdml: "http://cnx.rice.edu/mdml",
  qml: "http://cnx.rice.edu/qml/1.0",
  bibtexml: "http://bibtexml.sf.net/",
  container: "https://openstax.org/namespaces/book-container",
  xml: "http://www.w3.org/XML/1998/namespace",
  xlink: "http://www.w3.org/1999/xlink",
  epub: "http://www.idpf.org/2007/ops",
  cmlnle: "http://katalysteducation.org/cmlnle/1.0",
  cxlxt: "http://katalysteducation.org/cxlxt/1.0",
} as const;

/** Attributes in these namespaces go by these prefixes in the tree, whatever prefix the file chose. */
export const ATTRIBUTE_NAMESPACES: ReadonlyMap<string, string> = new Map(
  (["xml", "xlink", "epub", "cmlnle", "cxlxt"] as const).map((prefix) => [prefix, NS[prefix]]),
);

const PREFIXES = new Map([...ATTRIBUTE_NAMESPACES].map(([prefix, uri]) => [uri, prefix]));

/** The name of an attribute in the tree: `id`, `cmlnle:case`, or `{uri}local` in any other namespace. */
export function attributeKey(uri: string, local: string): string {
  if (uri === "") return local;
  const prefix = PREFIXES.get(uri);
  return prefix ? `${prefix}:${local}` : `{${uri}}${local}`;
}

export function splitAttributeKey(key: string): { uri: string; prefix?: string; local: string } {
  if (key.startsWith("{")) {
    const end = key.lastIndexOf("}");
    return { uri: key.slice(1, end), local: key.slice(end + 1) };
  }
  const colon = key.indexOf(":");
  if (colon < 0) return { uri: "", local: key };
  const prefix = key.slice(0, colon);
  const uri = ATTRIBUTE_NAMESPACES.get(prefix);
  if (!uri) throw new Error(`The attribute "${key}" has an unknown prefix. Name it "{namespace}local" instead.`);
  return { uri, prefix, local: key.slice(colon + 1) };
}
