import {
  type Content,
  escapeAttribute,
  escapeText,
  h,
  POSITION_ATTRIBUTE,
  type XmlElement,
  type XmlNode,
} from "../../xml/index.ts";

const WIDTH = 60;

/** Markup as indented, coloured source text. Positions are left out, and page UUIDs in ids are shortened. */
export function listingOf(nodes: readonly XmlNode[]): XmlElement {
  return h(
    "pre",
    { tabindex: 0 },
    h(
      "code",
      {},
      nodes.map((node) => lines(node, "")),
    ),
  );
}

function lines(node: XmlNode, indent: string): Content {
  if (node.kind === "text")
    return node.value.trim() && `${indent}${escapeText(node.value.replace(/\s+/g, " ").trim())}\n`;
  if (node.kind !== "element") return undefined;
  const end = tag(`</${node.name}>`);
  if (node.children.length === 0) return [indent, startTag(node, "/>"), "\n"];
  if (node.elements().length === 0 && node.text().length <= WIDTH) {
    return [indent, startTag(node, ">"), escapeText(node.text().replace(/\s+/g, " ")), end, "\n"];
  }
  return [
    indent,
    startTag(node, ">"),
    "\n",
    node.children.map((child) => lines(child, `${indent}  `)),
    indent,
    end,
    "\n",
  ];
}

const tag = (text: string): XmlElement => h("span", { class: "tag" }, text);

function startTag(element: XmlElement, end: string): Content {
  const attributes = element
    .attributes()
    .filter(([name]) => name !== POSITION_ATTRIBUTE)
    .map(([name, value]) => {
      const short = escapeAttribute(value).replace(/[0-9a-f-]{36}/g, "UUID");
      return [` ${name}=`, h("span", { class: "value" }, `"${short}"`)];
    });
  return [tag(`<${element.name}`), attributes, tag(end)];
}
