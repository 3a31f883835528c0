import type { XmlElement } from "../../../xml/index.ts";

function table(entries: string): ReadonlyMap<string, string> {
  return new Map(entries.split(" ").map((entry) => entry.split(/:(.*)/).slice(0, 2) as [string, string]));
}

export const INVISIBLE_TIMES = "\u2062";

/** How tightly each kind of expression binds. A looser one inside a tighter one needs brackets. */
export const BINDING = { logic: 1, relation: 2, sum: 3, product: 4, power: 5, atom: 6 } as const;

const INFIX_GROUPS: [binding: number, symbols: string][] = [
  [BINDING.logic - 0.5, "implies:⇒ equivalent:≡"],
  [BINDING.logic, "and:∧ or:∨ xor:⊻"],
  [BINDING.relation, "eq:= neq:≠ lt:< gt:> leq:≤ geq:≥ approx:≈ factorof:∣ tendsto:→ in:∈ notin:∉"],
  [BINDING.relation, "subset:⊆ prsubset:⊂ notsubset:⊈ notprsubset:⊄"],
  [BINDING.sum, "plus:+ minus:− union:∪ setdiff:∖"],
  [BINDING.product, `times:${INVISIBLE_TIMES} intersect:∩ cartesianproduct:× vectorproduct:× scalarproduct:⋅`],
  [BINDING.product, "outerproduct:⊗ compose:∘ rem:mod"],
];

export const INFIX: ReadonlyMap<string, { symbol: string; binding: number }> = new Map(
  INFIX_GROUPS.flatMap(([binding, symbols]) =>
    [...table(symbols)].map(([name, symbol]) => [name, { symbol, binding }]),
  ),
);

export const CONSTANTS = table(
  "pi:π exponentiale:e imaginaryi:i eulergamma:γ infinity:∞ emptyset:∅ true:true false:false notanumber:NaN " +
    "integers:ℤ reals:ℝ rationals:ℚ naturalnumbers:ℕ complexes:ℂ primes:ℙ ident:id",
);

const SELF_NAMED =
  "sin cos tan sec csc cot sinh cosh tanh sech csch coth arcsin arccos arctan arcsec arccsc arccot arcsinh arccosh " +
  "arctanh arcsech arccsch arccoth ln log exp max min gcd lcm arg median mode domain codomain image curl grad";

export const FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ...SELF_NAMED.split(" ").map((name) => [name, name] as const),
  ...table("determinant:det real:ℜ imaginary:ℑ divergence:div laplacian:∇² sdev:σ variance:Var moment:moment"),
]);

/** Operators that stand on both sides of their argument. */
export const FENCES = table("abs:|| card:|| floor:⌊⌋ ceiling:⌈⌉ mean:⟨⟩");

/** Operators that stand before their argument, with limits. */
export const LARGE = table("sum:∑ product:∏ int:∫ limit:lim forall:∀ exists:∃");

export const QUALIFIERS = new Set(
  "bvar lowlimit uplimit condition degree logbase domainofapplication momentabout".split(" "),
);

/** A piece of presentation, and how tightly it binds. */
export interface Shown {
  element: XmlElement;
  binding: number;
}
