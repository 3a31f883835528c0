import { parseFragment, XmlElement, XmlError, type XmlNode, XmlText } from "../../../xml/index.ts";
import { RecipeError } from "../errors.ts";
import { detachAll, type Insertable, toNodes } from "./content.ts";

/** Two noncharacters, which Unicode keeps for a program's own use, stand round the number of each hole. */
const HOLE = /\uFDD0(\d+)\uFDD1/;
const LAYOUT = /^[ \t]*\n[ \t\n]*|[ \t]*\n[ \t\n]*$/g;

type Build = (values: readonly Insertable[], into: XmlNode[]) => void;

const templates = new WeakMap<TemplateStringsArray, Build[]>();

/**
 * Makes XHTML nodes: html`<a href="${address}">${title}</a>`. A string that is put in stays text, whatever it holds.
 * Nodes and elements are moved in. An attribute whose whole value is `undefined`, `null` or `false` is left out.
 * White space with a line break in it, next to a tag or a hole, only lays the template out and is dropped.
 */
export function html(strings: TemplateStringsArray, ...values: Insertable[]): XmlNode[] {
  let builds = templates.get(strings);
  if (!builds) {
    builds = parseTemplate(strings).flatMap(compileNode);
    templates.set(strings, builds);
  }
  const nodes: XmlNode[] = [];
  for (const build of builds) build(values, nodes);
  return nodes;
}

function parseTemplate(strings: TemplateStringsArray): XmlNode[] {
  try {
    return parseFragment(strings.reduce((markup, part, at) => `${markup}\uFDD0${at - 1}\uFDD1${part}`));
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const reason = error.reason.replace(/\uFDD0\d+\uFDD1/g, "…");
    const rule = "Values can stand in text and inside the quotes of an attribute.";
    throw new RecipeError(`The template is not well-formed on its line ${error.position.line}. ${reason} ${rule}`);
  }
}

function compileNode(node: XmlNode): Build[] {
  if (node.kind === "element") return [compileElement(node)];
  if (node.kind !== "text") return [];
  return node.value.split(HOLE).flatMap((part, at): Build[] => {
    if (at % 2 === 1) return [(values, into) => void toNodes(values[Number(part)], into)];
    const text = part.replace(LAYOUT, "");
    return text ? [(_, into) => void into.push(new XmlText(text))] : [];
  });
}

function compileElement(model: XmlElement): Build {
  const attributes = model.attributes().map(([name, value]) => ({ name, parts: value.split(HOLE) }));
  if (HOLE.test(model.name) || attributes.some(({ name }) => HOLE.test(name))) {
    throw new RecipeError("A value cannot be the name of an element or an attribute. Use rename or setAttr.");
  }
  const builds = model.children.flatMap(compileNode);
  return (values, into) => {
    const element = new XmlElement(model.name, model.ns);
    for (const { name, parts } of attributes) element.setAttr(name, attributeValue(parts, values));
    const children: XmlNode[] = [];
    for (const build of builds) build(values, children);
    if (children.some((child) => child.parent)) detachAll(children);
    into.push(element.append(children));
  };
}

function attributeValue(parts: readonly string[], values: readonly Insertable[]): string | undefined {
  if (parts.length === 1) return parts[0];
  if (parts.length === 3 && parts[0] === "" && parts[2] === "") {
    const value = values[Number(parts[1])];
    if (value === undefined || value === null || value === false) return undefined;
  }
  return parts.map((part, at) => (at % 2 === 0 ? part : textOf(values[Number(part)]))).join("");
}

function textOf(value: Insertable): string {
  if (typeof value === "string") return value;
  const texts = toNodes(value).map((node) => (node.kind === "element" ? node.text() : node.value));
  return texts.join("");
}
