import type { Part } from "../../book/index.ts";

/** By class, the kinds of page that readers and screen readers know by name. */
const KINDS: readonly [RegExp, string][] = [
  [/(^| )preface( |$)/, "preface"],
  [/(^| )appendix( |$)/, "appendix"],
  [/(^| )introduction( |$)/, "introduction"],
  [/\bos-index-[a-z-]*container\b/, "index"],
  [/\bos-glossary-container\b/, "glossary"],
  [/\bos-references?-container\b/, "bibliography"],
];

export function kindOf(page: Part): string | undefined {
  return KINDS.find(([pattern]) => pattern.test(page.element.attr("class") ?? ""))?.[1];
}

export function pageRole(page: Part): [name: string, value: string][] {
  const kind = kindOf(page);
  if (!kind) return [];
  // With an `epub:type`, an index or a glossary would have to follow a content model of its own.
  const typed = kind !== "index" && kind !== "glossary";
  return [["role", `doc-${kind}`], ...(typed ? [["epub:type", kind] as [string, string]] : [])];
}

export function matterOf(page: Part): "frontmatter" | "bodymatter" | "backmatter" {
  let top = page;
  while (top.parent) top = top.parent;
  if (kindOf(top) === "preface") return "frontmatter";
  return top.kind.startsWith("composite") || kindOf(top) === "appendix" ? "backmatter" : "bodymatter";
}
