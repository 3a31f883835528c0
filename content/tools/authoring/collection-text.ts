import { escapeText, serialize, type XmlElement } from "../../xml/index.ts";
import { type Edit, extentOf, indentOf, sourceOf, tagNameOf } from "./edits.ts";

/** The prefixes that the root declares, by namespace. The default namespace has the empty one. */
function prefixesOf(element: XmlElement): Map<string, string> {
  const root = element.closest(({ parent }) => !parent) ?? element;
  const { start, contentStart } = extentOf(root);
  const declarations = sourceOf(root)
    .text.slice(start, contentStart)
    .matchAll(/\sxmlns(?::([^\s=]+))?\s*=\s*["']([^"']*)/g);
  return new Map([...declarations].map(([, prefix = "", uri = ""]) => [uri, prefix]));
}

/** An element as the file of `context` would write it. Without content it closes itself. */
export function markup(context: XmlElement, ns: string, name: string, attributes: string, content?: string): string {
  const prefix = prefixesOf(context).get(ns);
  const tag = prefix ? `${prefix}:${name}` : name;
  const start = `<${tag}${prefix === undefined ? ` xmlns="${ns}"` : ""}${attributes}`;
  return content === undefined ? `${start}/>` : `${start}>${content}</${tag}>`;
}

/** An element's own text, not indented, for use in the file of `context`. */
export function portableText(element: XmlElement, context: XmlElement): string {
  const { start, end } = extentOf(element);
  const there = prefixesOf(context);
  const samePrefixes = [...prefixesOf(element)].every(([uri, prefix]) => there.get(uri) === prefix);
  const text = samePrefixes ? sourceOf(element).text.slice(start, end) : serialize(element);
  return text.replaceAll(`\n${indentOf(element) ?? ""}`, "\n");
}

/** Puts markup on lines of its own into a list of entries: before one of them, or else at the end. */
export function insertion(list: XmlElement, before: XmlElement | undefined, text: string): Edit {
  const outer = indentOf(list) ?? "";
  const neighbour = before ?? list.elements().at(-1);
  const indent = (neighbour && indentOf(neighbour)) ?? `${outer}  `;
  const lines = indent + text.replaceAll("\n", `\n${indent}`);
  const { contentEnd, end } = extentOf(list);
  if (contentEnd === end) return { start: end - 2, end, text: `>\n${lines}\n${outer}</${tagNameOf(list)}>` };
  const at = before?.offset ?? contentEnd;
  const source = sourceOf(list).text;
  const lineStart = source.lastIndexOf("\n", at - 1) + 1;
  if (source.slice(lineStart, at).trim() === "") return { start: lineStart, end: lineStart, text: `${lines}\n` };
  return { start: at, end: at, text: `\n${lines}\n${before ? indent : outer}` };
}

export function textReplacement(element: XmlElement, text: string): Edit {
  const { contentStart, contentEnd, end } = extentOf(element);
  if (contentEnd === end) return { start: end - 2, end, text: `>${escapeText(text)}</${tagNameOf(element)}>` };
  return { start: contentStart, end: contentEnd, text: escapeText(text) };
}
