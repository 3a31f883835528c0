import type { Part } from "../../../../schemas/style/index.ts";
import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, ofType, quote, select, takeTitle } from "../engine/dom.ts";

const NUMBER = { format: "%{chapter}.%{count}", appendix: "%{chapter}%{count}", outside: "%{count}" };
const NUMBERED = ":is(figure, table, [data-type=example], [data-type=equation], [data-type=exercise])[data-label]";
const HEADING: Part[] = [
  { "os-title-label": "%{label}" },
  { "os-number": "%{number}" },
  { "os-divider": ": ", if: "label+title" },
  { "os-text": "%{title}" },
];

/** The author's label, else the word for the element's type. An empty label asks for none. */
function labelOf(baking: Baking, element: XmlElement, usualType?: string): string | undefined {
  const type = element.attr("data-element-type") ?? usualType;
  const own = element.attr("data-label");
  if (own !== undefined && (own !== type || element.attr("data-has-label"))) return own.trim() || undefined;
  return type && (baking.label(`types.${type}`) ?? type.charAt(0).toUpperCase() + type.slice(1));
}

/** Shows the labels that authors give notes and numbered things, and heads rules such as theorems and their proofs. */
export function showOwnLabels(baking: Baking): void {
  for (const element of select(baking.body, NUMBERED)) relabel(baking, element);
  for (const element of select(baking.body, ofType("note", "rule", "proof"))) {
    if (ofType("rule")(element)) headRule(baking, element);
    else if (ofType("proof")(element)) head(baking, element, "h4", labelOf(baking, element, "proof"));
    else labelNote(baking, element);
  }
}

function head(baking: Baking, element: XmlElement, tag: string, label: string | undefined, number?: string): void {
  const title = takeTitle(element);
  baking.targets.set(element, { label, number, title: title && quote(title.children) });
  const parts = baking.render(HEADING, { label, number, title });
  if (parts.length > 0) element.prepend(h(tag, { class: "os-title" }, parts));
}

/** Each type of rule has a count of its own. */
function headRule(baking: Baking, rule: XmlElement): void {
  const label = labelOf(baking, rule, "rule");
  const isCounted = label !== undefined && !baking.isUnnumbered(rule);
  const counter = { ...NUMBER, name: `rule ${rule.attr("data-element-type") ?? "rule"}` };
  head(baking, rule, "h3", label, isCounted ? baking.count(counter, rule).number : undefined);
}

/** The author's word takes the place of "Figure" or "Example", in the heading or caption and in links. */
function relabel(baking: Baking, element: XmlElement): void {
  const label = element.attr("data-label")?.trim();
  if (!label) return;
  const beside =
    element.name === "table" ? element.parent : element.parent?.hasClass("os-figure") ? element.parent : undefined;
  const captions = [element, beside].flatMap(
    (owner) => owner?.elements().filter((child) => child.hasClass("os-caption-container")) ?? [],
  );
  const heading = ofType("example")(element) ? element.child("h3") : captions[0];
  heading?.find((part) => part.hasClass("os-title-label"))?.replaceChildren(`${label} `);
  baking.targets.set(element, { ...baking.targets.get(element), label });
}

function labelNote(baking: Baking, note: XmlElement): void {
  const target = baking.targets.get(note);
  const label = labelOf(baking, note);
  // The style's label for the note's class comes first.
  if (!label || !target || target.label !== undefined) return;
  const words = childOfType(note, "title")?.child("span");
  const heading = h("h3", { class: "os-title", "data-type": "title" }, h("span", { class: "os-title-label" }, label));
  if (words) words.prepend(`${label}: `);
  else note.prepend(heading);
}

/** Sets the author's separator, else a semicolon, between the items of a list inside a sentence. */
export function separateAllInlineItems({ body }: Baking): void {
  for (const list of select(body, "[data-type=list][data-display=inline]:not([data-list-type=labeled-item])")) {
    const separator = `${(list.attr("data-item-sep") ?? ";").trimEnd()} `;
    for (const item of list.elements().filter(ofType("item")).slice(0, -1)) {
      item.append(h("span", { class: "-os-inline-list-separator" }, separator));
    }
  }
}
