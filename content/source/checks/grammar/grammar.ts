import { assetPath } from "../../../../support/assets.ts";
import { splitAttributeKey, type XmlElement } from "../../../xml/index.ts";
import { loadGrammar } from "./load.ts";
import {
  type AttributeShape,
  derive,
  type ElementShape,
  EMPTY,
  leavesOf,
  mapLeaves,
  type NameClass,
  NOT_ALLOWED,
  type Pattern,
  required,
  TEXT,
} from "./patterns.ts";

export type Name = NonNullable<NameClass["exact"]>;

/** `element` is where to look. */
export type Fault = { element: XmlElement } & (
  | { kind: "unknown-element" | "misplaced-element" | "out-of-order" | "missing-element"; expected: Name[] }
  | { kind: "stray-text"; text: string }
  | { kind: "unknown-attribute"; attribute: string; expected: string[] }
  | { kind: "missing-attribute"; attribute: string }
  | { kind: "wrong-value"; attribute: string; expected: string[] | undefined }
);

/** What one kind of element may have. */
interface Model {
  attributes: AttributeShape[];
  attributesByKey: Map<string, AttributeShape>;
  requiredAttributes: string[];
  children: Pattern;
}

/** Where reading a child element leads. */
interface Move {
  ns: string;
  next: Pattern;
  definition: ElementShape | undefined;
}

/**
 * Validates our own tree against a RELAX NG grammar. libxml2 would parse each page again, give no column, and name
 * a fault's ancestors as faults too. This goes on after a fault, and knows what was expected. It relies on two things
 * that hold for our grammars: attributes do not depend on each other or on children, and a name has one meaning
 * within a parent. The tests hold it to libxml2's verdicts.
 */
export class Grammar {
  readonly #start: Pattern;
  readonly #anything: Pattern | undefined;
  readonly #models = new Map<ElementShape, Model>();
  readonly #moves: Map<string, Move>[] = [];
  readonly #afterText: Pattern[] = [];
  #definitions: Set<ElementShape> | undefined;

  constructor(name: string) {
    const { start, anything } = loadGrammar(assetPath("schemas/grammars", `${name}.rng`));
    this.#start = start;
    this.#anything = anything;
  }

  validate(root: XmlElement): Fault[] {
    const faults: Fault[] = [];
    this.#readElement(root, this.#start, this.#start, faults);
    return faults;
  }

  #check(element: XmlElement, definition: ElementShape, faults: Fault[]): void {
    if (definition.content() === this.#anything) return;
    const model = this.#modelOf(definition);
    checkAttributes(element, model, faults);
    const before = faults.length;
    let state = model.children;
    for (const child of element.children) {
      if (child.kind === "element") state = this.#readElement(child, state, model.children, faults);
      else if (child.kind === "text" && /[^ \t\n\r]/.test(child.value)) {
        const next = this.#afterText[state.id] ?? derive(state, (leaf) => leaf === TEXT);
        this.#afterText[state.id] = next;
        if (next === NOT_ALLOWED) faults.push({ kind: "stray-text", element, text: child.value });
        else state = next;
      }
    }
    // A misspelt child is most likely the one that is missing.
    const misspelt = (fault: Fault): boolean => fault.kind === "unknown-element" && fault.element.parent === element;
    if (state.nullable || faults.slice(before).some(misspelt)) return;
    faults.push({ kind: "missing-element", element, expected: namesOf(required(state)) });
  }

  #readElement(element: XmlElement, state: Pattern, whole: Pattern, faults: Fault[]): Pattern {
    const { next, definition } = this.#move(state, element);
    if (!definition) return this.#recover(element, state, whole, faults);
    this.#check(element, definition, faults);
    return next;
  }

  #recover(element: XmlElement, state: Pattern, whole: Pattern, faults: Fault[]): Pattern {
    const takes = (leaf: Pattern): boolean => leaf.kind === "element" && leaf.name.matches(element.ns, element.name);
    const ahead = derive(state, takes, true);
    const wanted = namesOf(required(state));
    const siblings = element.parent?.children ?? [];
    const comesLater = (): boolean =>
      siblings
        .slice(siblings.indexOf(element) + 1)
        .some((node) => node.kind === "element" && wanted.some(({ local }) => local === node.name));
    if (element.parent && ahead !== NOT_ALLOWED && !comesLater()) {
      const last = faults.at(-1);
      const misspelt = last?.kind === "unknown-element" && last.element.parent === element.parent;
      if (!misspelt) faults.push({ kind: "missing-element", element: element.parent, expected: wanted });
      this.#check(element, leavesOf(state).find(takes) as ElementShape, faults);
      return ahead;
    }
    const here = leavesOf(whole).find(takes) as ElementShape | undefined;
    const definition = here ?? this.#anywhere(element);
    const kind = here ? "out-of-order" : definition ? "misplaced-element" : "unknown-element";
    faults.push({ kind, element, expected: namesOf(leavesOf(whole)) });
    if (definition) this.#check(element, definition, faults);
    return state;
  }

  #move(state: Pattern, { ns, name }: XmlElement): Move {
    this.#moves[state.id] ??= new Map();
    const moves = this.#moves[state.id] as Map<string, Move>;
    const known = moves.get(name);
    if (known?.ns === ns) return known;
    let definition: ElementShape | undefined;
    const next = derive(state, (leaf) => {
      if (leaf.kind !== "element" || !leaf.name.matches(ns, name)) return false;
      definition = leaf;
      return true;
    });
    const move = { ns, next, definition };
    moves.set(name, move);
    return move;
  }

  #modelOf(definition: ElementShape): Model {
    const known = this.#models.get(definition);
    if (known) return known;
    const content = definition.content();
    const attributes = leavesOf(content).filter((leaf) => leaf.kind === "attribute");
    const without = (attribute: Pattern): Pattern =>
      mapLeaves(content, (leaf) => (leaf === attribute ? NOT_ALLOWED : leaf));
    const model = {
      attributes,
      attributesByKey: new Map(attributes.map((attribute) => [attribute.name.exact?.local ?? "", attribute])),
      requiredAttributes: namesOf(attributes.filter((one) => without(one) === NOT_ALLOWED)).map(({ local }) => local),
      children: mapLeaves(content, (leaf) => (leaf.kind === "attribute" ? EMPTY : leaf)),
    };
    this.#models.set(definition, model);
    return model;
  }

  #anywhere({ ns, name }: XmlElement): ElementShape | undefined {
    if (!this.#definitions) {
      const elementsOf = (pattern: Pattern): ElementShape[] =>
        leavesOf(pattern).filter((one) => one.kind === "element");
      this.#definitions = new Set(elementsOf(this.#start));
      for (const outer of this.#definitions)
        for (const inner of elementsOf(outer.content())) this.#definitions.add(inner);
    }
    return [...this.#definitions].find(({ name: { exact } }) => exact?.ns === ns && exact.local === name);
  }
}

function checkAttributes(element: XmlElement, model: Model, faults: Fault[]): void {
  const list = element.attributeList;
  for (let i = 0; i < list.length; i += 2) {
    const attribute = list[i] as string;
    const definition = model.attributesByKey.get(attribute) ?? byWildcard(attribute, model);
    if (!definition) {
      faults.push({ kind: "unknown-attribute", element, attribute, expected: [...model.attributesByKey.keys()] });
    } else if (!definition.accepts(list[i + 1] as string)) {
      faults.push({ kind: "wrong-value", element, attribute, expected: definition.values });
    }
  }
  for (const attribute of model.requiredAttributes) {
    if (element.attr(attribute) === undefined) faults.push({ kind: "missing-attribute", element, attribute });
  }
}

function byWildcard(key: string, { attributes }: Model): AttributeShape | undefined {
  const { uri, local } = splitAttributeKey(key);
  return attributes.find(({ name }) => name.matches(uri, local));
}

function namesOf(leaves: readonly Pattern[]): Name[] {
  return [...new Set(leaves)].flatMap((leaf) => ("name" in leaf && leaf.name.exact) || []);
}
