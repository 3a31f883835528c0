import type { Report } from "../diagnostics/index.ts";
import { type Content, h, NS, parseFragment, type XmlElement, type XmlNode } from "../xml/index.ts";
import { unknownCodeLanguage } from "./problems.ts";

/** A stretch of code, and the classes of the tokens that it lies in, outermost first. */
interface Run {
  text: string;
  tokens: readonly XmlElement[];
}

/** Marks the tokens of each of these elements that is code in a named language, with highlight.js's classes. */
export async function highlightCode(elements: readonly XmlElement[], report: Report): Promise<void> {
  const listings = elements.filter(
    (element) => languageOf(element) && !element.parent?.closest((outer) => Boolean(languageOf(outer))),
  );
  if (listings.length === 0) return;
  const { default: highlighter } = await import("highlight.js");
  const unknown = new Set<string>();
  for (const listing of listings) {
    const language = languageOf(listing) ?? "";
    if (highlighter.getLanguage(language)) {
      const marked = highlighter.highlight(codeOf(listing), { language, ignoreIllegals: true }).value;
      mark(listing, runsOf(parseFragment(marked), []).reverse());
    } else if (!unknown.has(language)) {
      unknown.add(language);
      report(unknownCodeLanguage(listing, { language }));
    }
  }
}

/** CNXML's `lang` has become `data-lang`. The HTML of exercises uses `lang` itself, as no CNXML can without `xml:lang`. */
function languageOf(element: XmlElement): string | undefined {
  if (element.name !== "pre" && element.name !== "code") return undefined;
  return (element.attr("data-lang") ?? (element.attr("xml:lang") ? undefined : element.attr("lang")))?.trim();
}

function codeOf(node: XmlNode): string {
  if (node.kind === "text") return node.value.replaceAll("\r", " ");
  if (node.kind !== "element" || node.ns !== NS.xhtml) return "";
  return node.name === "br" ? "\n" : node.children.map(codeOf).join("");
}

function runsOf(nodes: readonly XmlNode[], tokens: readonly XmlElement[]): Run[] {
  return nodes.flatMap((node) =>
    node.kind === "element" ? runsOf(node.children, [...tokens, node]) : [{ text: node.value, tokens }],
  );
}

/** The author's own markup stays, and the tokens are cut to fit inside it. `runs` has the next one last. */
function mark(element: XmlElement, runs: Run[]): void {
  const content = element.takeChildren().map((node): Content => {
    if (node.kind === "text") return nested(take(runs, node.value.length), 0);
    if (node.kind !== "element" || node.ns !== NS.xhtml) return node;
    if (node.name === "br") take(runs, 1);
    else mark(node, runs);
    return node;
  });
  element.append(content);
}

function take(runs: Run[], length: number): Run[] {
  const taken: Run[] = [];
  for (let left = length, run = runs.at(-1); left > 0 && run; run = runs.at(-1)) {
    taken.push({ text: run.text.slice(0, left), tokens: run.tokens });
    if (run.text.length <= left) runs.pop();
    const used = Math.min(left, run.text.length);
    run.text = run.text.slice(used);
    left -= used;
  }
  return taken;
}

function nested(runs: readonly Run[], depth: number): Content {
  const groups: Run[][] = [];
  for (const run of runs) {
    const group = groups.at(-1);
    if (group && group[0]?.tokens[depth] === run.tokens[depth]) group.push(run);
    else groups.push([run]);
  }
  return groups.map((group) => {
    const token = group[0]?.tokens[depth];
    return token ? h("span", { class: token.attr("class") }, nested(group, depth + 1)) : group.map(({ text }) => text);
  });
}
