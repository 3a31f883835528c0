import type { XmlElement } from "../../../xml/index.ts";
import { RecipeError } from "../errors.ts";
import { type CompiledSelector, compileSelector } from "./css.ts";
import { DEFAULT_SELECTORS, type Kind, type Selectors } from "./kinds.ts";

/** Strings, attribute tests and escapes are matched only to leave a `$` in them alone. */
const DOLLAR = /\\.|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\$=|\$([a-zA-Z]*)/g;
const STRUCTURE = new Set<Kind | undefined>(["book", "unit", "chapter", "page"]);

/** Expands `$` and `$kind`, and compiles each selector once. */
export class SelectorTable {
  readonly #selectors: Record<Kind, string> = { ...DEFAULT_SELECTORS };
  readonly #compiled = new Map<string, CompiledSelector>();

  constructor(overrides: Selectors = {}) {
    for (const [kind, selector] of Object.entries(overrides)) {
      this.#selectors[kindNamed(kind)] = expand(selector, kindNamed(kind), DEFAULT_SELECTORS);
    }
  }

  compile(selector: string, kind?: Kind): CompiledSelector {
    const key = kind ? `${kind} ${selector}` : ` ${selector}`;
    let compiled = this.#compiled.get(key);
    if (!compiled) {
      compiled = compileSelector(expand(selector, kind, this.#selectors), selector);
      compiled.abovePages = this.#staysAbovePages(selector, kind);
      this.#compiled.set(key, compiled);
    }
    return compiled;
  }

  #staysAbovePages(selector: string, kind: Kind | undefined): boolean {
    if (!kind || !STRUCTURE.has(kind) || this.#selectors[kind] !== DEFAULT_SELECTORS[kind]) return false;
    return /^(?:>\s*)?\$(?:\.[\w-]+|:not\([^()]*\)|\[[^\]]*\])*$/.test(selector);
  }
}

function expand(selector: string, own: Kind | undefined, selectors: Readonly<Record<Kind, string>>): string {
  return selector.replace(DOLLAR, (whole, name: string | undefined) => {
    if (name === undefined) return whole;
    const kind = name ? kindNamed(name) : own;
    if (kind) return `:is(${selectors[kind]})`;
    throw new RecipeError(`In "${selector}", a bare $ has no default to stand for. Name a kind, such as $figure.`);
  });
}

function kindNamed(name: string): Kind {
  if (Object.hasOwn(DEFAULT_SELECTORS, name)) return name as Kind;
  throw new RecipeError(`"${name}" is no kind of element. The kinds are ${Object.keys(DEFAULT_SELECTORS).join(", ")}.`);
}

/** Plain CSS, with the default selector in place of each `$kind`. */
export function expandDefaults(selector: string): string {
  return expand(selector, undefined, DEFAULT_SELECTORS);
}

const DEFAULTS = new SelectorTable();

/** A test of raw nodes for a selector, in which `$kind` is that kind's default selector. */
export function matcherOf(selector: string): (element: XmlElement) => boolean {
  const { test } = DEFAULTS.compile(selector);
  return (element) => test(element, undefined);
}
