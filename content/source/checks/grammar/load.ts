import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { NS, parseXml, type XmlElement } from "../../../xml/index.ts";
import {
  type AttributeShape,
  choice,
  EMPTY,
  leaf,
  type NameClass,
  oneOrMore,
  optional,
  type Pattern,
  pair,
  TEXT,
} from "./patterns.ts";

/** The prefixes that the grammars use, and that messages show. */
export const PREFIXES: Readonly<Record<string, string>> = { md: NS.mdml, m: NS.mathml, bib: NS.bibtexml };

const DATA_TYPES: Readonly<Record<string, RegExp>> = { integer: /^[-+]?\d+$/, nonNegativeInteger: /^\+?\d+$/ };

/** Reads as much of RELAX NG's XML syntax as our grammars use, and throws on the rest. */
export function loadGrammar(file: string): { start: Pattern; anything: Pattern | undefined } {
  const definitions = new Map(partsOf(file).map((part) => [part.attr("name") ?? part.name, part]));
  const compiled = new Map<string, Pattern>();

  const named = (name: string): Pattern => {
    const pattern = compiled.get(name) ?? sequence((definitions.get(name) ?? unsupported(name)).elements());
    compiled.set(name, pattern);
    return pattern;
  };
  const sequence = (nodes: XmlElement[], kind: "group" | "interleave" = "group"): Pattern =>
    nodes.map(compile).reduceRight((rest, first) => pair(kind, first, rest), EMPTY);

  function compile(node: XmlElement): Pattern {
    const children = node.elements();
    switch (node.name) {
      case "ref":
        return named(node.attr("name") ?? "");
      case "text":
        return TEXT;
      case "group":
      case "interleave":
        return sequence(children, node.name);
      case "choice":
        return choice(children.map(compile));
      case "optional":
        return optional(sequence(children));
      case "oneOrMore":
        return oneOrMore(sequence(children));
      case "zeroOrMore":
        return optional(oneOrMore(sequence(children)));
      case "element": {
        const name = nameOf(node, children);
        let content: Pattern | undefined;
        return leaf({ kind: "element", name, content: () => (content ??= sequence(children)) });
      }
      case "attribute":
        return leaf({ kind: "attribute", name: nameOf(node, children), ...valuesOf(children[0]) });
      default:
        return unsupported(node.name);
    }
  }

  return { start: named("start"), anything: definitions.has("anything") ? named("anything") : undefined };
}

function partsOf(file: string): XmlElement[] {
  const parts = parseXml(readFileSync(file), file).elements();
  return parts.flatMap((part) =>
    part.name === "include" ? partsOf(join(dirname(file), part.attr("href") ?? "")) : part,
  );
}

/** Takes the name class off the front of `children`, where it is not given as an attribute. */
function nameOf(node: XmlElement, children: XmlElement[]): NameClass {
  const written = node.attr("name");
  if (written === undefined) return wildcard(children.shift() ?? unsupported("a nameless pattern"));
  const [local = "", prefix] = written.split(":").reverse();
  const inherited = node.name === "element" ? node.closest((at) => at.attr("ns") !== undefined)?.attr("ns") : "";
  const ns = prefix ? (PREFIXES[prefix] ?? unsupported(prefix)) : (inherited ?? "");
  return { exact: { ns, local }, matches: (otherNs, otherLocal) => otherNs === ns && otherLocal === local };
}

function wildcard(node: XmlElement): NameClass {
  if (node.name === "nsName") return { matches: (ns) => ns === node.attr("ns") };
  if (node.name !== "anyName") return unsupported(node.name);
  const exceptions = node.child("except")?.elements().map(wildcard) ?? [];
  return { matches: (ns, local) => !exceptions.some((exception) => exception.matches(ns, local)) };
}

function valuesOf(node: XmlElement | undefined): Pick<AttributeShape, "values" | "accepts"> {
  if (!node) return { accepts: () => true };
  if (node.name === "data") {
    const form = DATA_TYPES[node.attr("type") ?? ""] ?? unsupported(`the type ${node.attr("type")}`);
    return { accepts: (value) => form.test(value.trim()) };
  }
  const options = node.name === "choice" ? node.elements() : [node];
  const values = options.map((option) => (option.name === "value" ? option.text() : unsupported(option.name)));
  return { values, accepts: (value) => values.includes(value.trim()) };
}

function unsupported(what: string): never {
  throw new Error(`The grammar reader does not know ${what}.`);
}
