import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseXml, type XmlElement } from "../../content/xml/index.ts";
import type { Agreement } from "./values.ts";

const HOLDERS = new Set(["p", "li", "dd"]);

/** Each text node below an element, with the path to it. A reader replaces formulas, so it stops at them. */
function textNodesOf(element: XmlElement, stopsAtIds: boolean, path = ""): string[] {
  const counts = new Map<string, number>();
  return element.children.flatMap((node) => {
    if (node.kind !== "text" && node.kind !== "element") return [];
    const name = node.kind === "text" ? "text()" : node.name;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    const step = `${path}/${name}[${counts.get(name)}]`;
    if (node.kind === "text") return `${step} ${JSON.stringify(node.value)}`;
    return name === "math" || (stopsAtIds && node.attr("id")) ? [] : textNodesOf(node, stopsAtIds, step);
  });
}

function holdersOf(xml: string | Uint8Array): Map<string, XmlElement> {
  const holders = new Map<string, XmlElement>();
  parseXml(xml).walk((element) => {
    const id = element.attr("id");
    if (id && HOLDERS.has(element.name) && !holders.has(id)) holders.set(id, element);
    return element.name !== "math";
  });
  return holders;
}

/** The library's references were not assembled by enki, which keeps no white space before a paragraph's title. */
function asEnkiAssembles(element: XmlElement): XmlElement {
  const [first, second] = element.children;
  const isTitle = second?.kind === "element" && second.attr("data-type") === "title";
  if (element.name === "p" && isTitle && first?.kind === "text" && !first.value.trim()) first.remove();
  return element;
}

/** Nobody highlights the indentation between two elements. */
const holdsWords = (node: string): boolean => !/ "(?:\\[nt]| )*"$/.test(node);

/**
 * A reader's highlight is saved as an element's id, the path to a text node below it, and offsets in that node. This
 * counts the paragraphs, items and definitions of the reference in which every such node is the same in ours.
 */
export function compareHighlights(reference: string | Uint8Array, ours: string | Uint8Array): Agreement {
  const [wanted, found] = [holdersOf(reference), holdersOf(ours)];
  const differences = [...wanted].flatMap(([id, element]) => {
    const twin = found.get(id);
    const nodes = twin ? textNodesOf(twin, false).filter(holdsWords) : [];
    // A highlight was saved under the nearest element that had an id.
    const wantedNodes = textNodesOf(asEnkiAssembles(element), true).filter(holdsWords);
    const at = wantedNodes.findIndex((node) => !nodes.includes(node));
    // Where cookbook left a placeholder, ours has words.
    if (at < 0 || /\[(?:link|footnote)\]|translation missing/.test(element.text())) return [];
    return `${element.name}#${id} ${wantedNodes[at]}, not ${nodes[at] ?? "there at all"}`;
  });
  return { total: wanted.size, differences };
}

/** The same for the pages of two web archives, whose files differ in the version in their names. */
export function compareWebHighlights(reference: string, ours: string): Agreement {
  const pagesOf = (folder: string) =>
    new Map(
      (existsSync(folder) ? readdirSync(folder) : [])
        .filter((name) => /:.*\.json$/.test(name) && !name.endsWith("-metadata.json"))
        .map((name) => [name.replace(/@[^:]*/, ""), join(folder, name)]),
    );
  const contentOf = (file: string | undefined): string =>
    file ? JSON.parse(readFileSync(file, "utf8")).content : "<html/>";
  const found = pagesOf(ours);
  const pages = [...pagesOf(reference)].map(([name, file]) =>
    compareHighlights(contentOf(file), contentOf(found.get(name))),
  );
  return {
    total: pages.reduce((sum, { total }) => sum + total, 0),
    differences: pages.flatMap((page) => page.differences),
  };
}
