import type { Report } from "../../../diagnostics/index.ts";
import { didYouMean, either, nearest } from "../../../diagnostics/suggest.ts";
import { hintForHtmlAttribute, hintForHtmlElement } from "../../../xml/html-hints.ts";
import { NS, type XmlElement } from "../../../xml/index.ts";
import { grammar, malformedBibliography, malformedGlossary, type Wording } from "../problems.ts";
import { type Fault, Grammar, type Name } from "./grammar.ts";
import { PREFIXES } from "./load.ts";

const GLOSSARY_SHAPE =
  "A page has <content>, then one <glossary> of definitions. Each has one <term>, then one or more <meaning>s.";
const BIBLIOGRAPHY_SHAPE =
  'One <bib:file> comes last in a page. It has <bib:entry id="…"> elements, each with one work, such as <bib:book>.';
/** BibTeXML has these too. They are not shown, which is no reason to stop a build. */
const OTHER_BIB_FIELDS = new Set(
  "abstract affiliation annote category contents copyright crossref doi isbn issn key keywords language lccn location mrnumber price size url".split(
    " ",
  ),
);

const grammars = new Map<string, Grammar>();

export function checkGrammar(root: XmlElement, name: "cnxml" | "collxml" | "container", report: Report): void {
  const loaded = grammars.get(name) ?? new Grammar(name);
  grammars.set(name, loaded);
  for (const fault of loaded.validate(root)) {
    if (hasOwnCheck(fault)) continue;
    const { message, hint, suggestion } = describe(fault);
    const worded = (advice: string): Wording => ({ message, hint: didYouMean(suggestion, advice) });
    if (breaksBibliography(fault)) report(malformedBibliography(fault.element, worded(BIBLIOGRAPHY_SHAPE)));
    else if (breaksGlossary(fault)) report(malformedGlossary(fault.element, worded(GLOSSARY_SHAPE)));
    else report(grammar(fault.element, worded(hint)));
  }
}

/** These are errors, which other checks report. */
function hasOwnCheck(fault: Fault): boolean {
  const { name, parent } = fault.element;
  const inHead = (element: XmlElement | undefined): boolean => !element?.parent || element.name === "subcollection";
  if (fault.kind === "missing-attribute") return ["src", "slug", "document"].includes(fault.attribute);
  if (fault.kind === "missing-element") return inHead(fault.element);
  if (fault.kind !== "out-of-order") return false;
  return inHead(parent) && (name === "title" || name === "metadata") && parent?.child(name) !== fault.element;
}

function breaksBibliography(fault: Fault): boolean {
  const { element, kind } = fault;
  if (kind === "unknown-attribute" || kind === "wrong-value") return false;
  if (kind === "unknown-element" && OTHER_BIB_FIELDS.has(element.name) && element.parent?.name !== "entry")
    return false;
  const isStructure = (at: XmlElement | undefined): boolean =>
    at?.ns === NS.bibtexml && (at.name === "file" || at.name === "entry" || at.parent?.name === "entry");
  return element.ns === NS.bibtexml || (kind.endsWith("-element") && isStructure(element.parent));
}

function breaksGlossary({ element, kind }: Fault): boolean {
  const isGlossary = (at: XmlElement | undefined): boolean => at?.ns === NS.cnxml && at.name === "glossary";
  const isEntry = (at: XmlElement | undefined): boolean => at?.name === "definition" && isGlossary(at.parent);
  if (kind === "missing-element") return isEntry(element);
  if (kind !== "unknown-element" && kind !== "misplaced-element" && kind !== "out-of-order") return false;
  return isGlossary(element) || isGlossary(element.parent) || isEntry(element.parent);
}

function describe(fault: Fault): Wording & { suggestion?: string } {
  const { element } = fault;
  const own = tagOf({ ns: element.ns, local: element.name });
  const parent = element.parent ? tagOf({ ns: element.parent.ns, local: element.parent.name }) : "the file";
  switch (fault.kind) {
    case "unknown-element":
      return describeUnknown(element, own, fault.expected);
    case "misplaced-element": {
      const allowed = fault.expected.length > 0 ? either(fault.expected.map(tagOf)) : "no elements";
      const hint = fault.expected.length > 8 ? "Move it out." : `Move it out: ${parent} holds ${allowed}.`;
      return { message: `${own} is not allowed in ${parent}.`, hint };
    }
    case "out-of-order":
      return { message: `${own} is out of order in ${parent}, or one too many.`, hint: "Move it, or remove it." };
    case "missing-element": {
      const names = fault.expected.filter(({ local }) => local !== "name").map(tagOf);
      if (names.length <= 4) return { message: `${own} lacks ${either(names)}.`, hint: "Add it." };
      return { message: `${own} is empty.`, hint: "Give it some content, or remove it." };
    }
    case "stray-text": {
      const text = fault.text
        .trim()
        .replace(/\s+/g, " ")
        .replace(/(?<=^.{30}).+/u, "…");
      return {
        message: `The text "${text}" stands directly in ${own}.`,
        hint: "Put it into an element, or delete it.",
      };
    }
    case "unknown-attribute": {
      const message = `${own} has no attribute "${fault.attribute}".`;
      const hint = hintForHtmlAttribute(element.name, fault.attribute);
      if (hint) return { message, hint };
      return { message, hint: "Correct it, or remove it.", suggestion: nearest(fault.attribute, fault.expected) };
    }
    case "missing-attribute":
      return { message: `${own} lacks the attribute "${fault.attribute}".`, hint: `Add ${fault.attribute}="…".` };
    case "wrong-value": {
      const value = element.attr(fault.attribute) ?? "";
      const hint = `It takes ${fault.expected ? either(fault.expected) : "a whole number"}.`;
      const suggestion = nearest(value, fault.expected ?? []);
      return { message: `"${value}" is not a value of "${fault.attribute}" in ${own}.`, hint, suggestion };
    }
  }
}

function describeUnknown(element: XmlElement, own: string, expected: Name[]): Wording & { suggestion?: string } {
  const namesake = expected.find(({ local }) => local === element.name);
  if (namesake) {
    const hint = `Its prefix must stand for ${namesake.ns}.`;
    return { message: `${own} is in the wrong namespace.`, hint, suggestion: tagOf(namesake) };
  }
  if (element.ns === NS.mathml) return { message: `${own} stands outside <m:math>.`, hint: "Put it into <m:math>." };
  const html = hintForHtmlElement(element.name);
  if (html) return { message: `${own} is not a known element.`, hint: html };
  const near = nearest(
    element.name,
    expected.map(({ local }) => local),
  );
  const meant = expected.find(({ local }) => local === near);
  return {
    message: `${own} is not a known element.`,
    hint: "Correct it, or remove it.",
    suggestion: meant && tagOf(meant),
  };
}

function tagOf({ ns, local }: Name): string {
  const prefix = Object.keys(PREFIXES).find((key) => PREFIXES[key] === ns);
  return `<${prefix ? `${prefix}:` : ""}${local}>`;
}
