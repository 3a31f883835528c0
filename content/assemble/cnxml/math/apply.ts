import type { Content, XmlElement } from "../../../xml/index.ts";
import { Application } from "./application.ts";
import { fenced, m, mo, raised, row, separated, shown } from "./build.ts";
import { definedName, NAMED } from "./named.ts";
import { BINDING, FENCES, INFIX, INVISIBLE_TIMES, LARGE, type Shown } from "./symbols.ts";

const upright = (letter: string): XmlElement => m("mi", letter).setAttr("mathvariant", "normal");
const postfix = (mark: string) => (a: Application) =>
  shown(BINDING.power, m("msup", a.argument(0, BINDING.atom), m("mtext", mark)));

export const APPLICATIONS = new Map<string, (a: Application) => Shown>(
  Object.entries({
    divide: (a) => shown(BINDING.power, m("mfrac", a.argument(0), a.argument(1))),
    quotient: (a) => shown(BINDING.atom, fenced("⌊⌋", [m("mfrac", a.argument(0), a.argument(1))])),
    power: (a) => shown(BINDING.power, m("msup", a.argument(0, BINDING.atom), a.argument(1))),
    exp: (a) => shown(BINDING.power, m("msup", m("mi", "e"), a.argument(0))),
    root: (a) => {
      const degree = a.qualifier("degree");
      const square = !degree || degree.text() === "2";
      return shown(BINDING.power, square ? m("msqrt", a.argument(0)) : m("mroot", a.argument(0), degree));
    },
    factorial: (a) => shown(BINDING.power, a.argument(0, BINDING.atom), mo("!")),
    not: (a) => shown(BINDING.power, mo("¬"), a.argument(0, BINDING.power)),
    conjugate: (a) => shown(BINDING.atom, m("mover", a.argument(0), mo("¯"))),
    transpose: postfix("T"),
    inverse: postfix("−1"),
    selector: (a) => shown(BINDING.atom, m("msub", a.argument(0, BINDING.atom), row(separated(",", a.all().slice(1))))),
    moment: (a) => {
      const about = a.qualifier("momentabout");
      const mean = fenced(
        "⟨⟩",
        a.all(BINDING.atom).map((each) => raised(each, a.qualifier("degree"))),
      );
      return shown(BINDING.atom, about ? m("msub", mean, about) : mean);
    },
    diff: (a) => derivative(a, "d"),
    partialdiff: (a) => derivative(a, "∂"),
  } satisfies Record<string, (a: Application) => Shown>),
);

/** The operators that stand between their arguments, or before them, unless they range over something. */
const REPEATED = new Map(
  Object.entries({ plus: "∑", times: "∏", union: "⋃", intersect: "⋂", and: "⋀", or: "⋁", max: "max", min: "min" }),
);

/** Shows an `apply`. */
export function application(node: XmlElement, show: (node: XmlElement) => Shown): Shown {
  const a = new Application(node, show);
  if (!a.operator) return shown(BINDING.atom);
  const { name } = a.operator;
  const defined = NAMED.get(definedName(a.operator) ?? "");
  if (defined) return defined(a);
  const [special, infix, brackets, large] = [
    APPLICATIONS.get(name),
    INFIX.get(name),
    FENCES.get(name),
    LARGE.get(name),
  ];
  if (special) return special(a);
  if (brackets) return shown(BINDING.atom, fenced(brackets, a.all()));
  if (large) return withLimits(a, large);
  const repeated = REPEATED.get(name);
  if (repeated && (a.range() || node.child("lowlimit"))) return withLimits(a, repeated);
  const side = name === "tendsto" ? { above: "↘", below: "↗" }[a.operator.attr("type") ?? ""] : undefined;
  if (infix) return between(a, side ?? infix.symbol, infix.binding);
  const operator = show(a.operator);
  const base = a.qualifier("logbase") ?? a.range();
  const head = operator.binding < BINDING.power ? fenced("()", [operator.element]) : operator.element;
  const list = m("mfenced", a.all());
  if (a.operator.attr("class") === "discrete") list.setAttr("open", "[").setAttr("close", "]");
  return shown(BINDING.power, base ? m("msub", head, base) : head, mo(INVISIBLE_TIMES), list);
}

function between(a: Application, symbol: string, binding: number): Shown {
  if (a.arguments.length === 0) return shown(BINDING.atom, mo(symbol));
  if (a.arguments.length === 1) {
    return symbol === INVISIBLE_TIMES
      ? shown(binding, a.argument(0))
      : shown(binding, mo(symbol), a.argument(0, BINDING.power));
  }
  const associative = /^[+∪∩∧∨\u2062]$/.test(symbol);
  const terms = a.arguments.map((_, index) => {
    const term = a.argument(index, index === 0 || associative ? binding : binding + 0.1);
    // Side by side, two numbers would read as one.
    const sign = symbol === INVISIBLE_TIMES && /^\d/.test(term.text()) ? "×" : symbol;
    return [index > 0 && !(symbol === "+" && /^[-−]/.test(term.text()) && term.name === "mn") && mo(sign), term];
  });
  return shown(binding, terms);
}

function withLimits(a: Application, symbol: string): Shown {
  const variables = (): Content => separated(",", a.variables());
  const interval = a.arguments.length > 1 ? a.node.child("interval")?.elements() : undefined;
  const [from, to] = ["lowlimit", "uplimit"].map((name, index) => {
    const end = interval?.[index];
    return end ? a.show(end).element : a.qualifier(name);
  });
  const condition = a.qualifier("condition") ?? a.qualifier("domainofapplication");
  if (symbol === "∀" || symbol === "∃") {
    const body = a.arguments.length > 0 && [mo(":"), a.argument(-1)];
    return shown(BINDING.logic - 1, mo(symbol), variables(), condition && [mo(","), condition], body);
  }
  const integral = symbol === "∫";
  const bound = !integral && a.node.child("bvar") !== undefined;
  const start = from && bound ? row(variables(), mo(symbol === "lim" ? "→" : "="), from) : from;
  const below = start ?? (integral ? condition : a.range());
  const [both, lower] = integral ? ["msubsup", "msub"] : ["munderover", "munder"];
  const sign = to ? m(both, mo(symbol), below ?? row(), to) : below ? m(lower, mo(symbol), below) : mo(symbol);
  const differentials = integral && a.variables().map((variable) => [upright("d"), variable]);
  return shown(BINDING.sum + 0.5, sign, a.argument(-1, BINDING.sum + 0.5), differentials);
}

function derivative(a: Application, d: string): Shown {
  const bvars = a.node.elements("bvar");
  if (bvars.length === 0) return shown(BINDING.power, m("msup", a.argument(-1, BINDING.atom), mo("′")));
  const degrees = bvars.map((bvar) => a.qualifier("degree", bvar) ?? m("mn", "1"));
  const sum = degrees.reduce((total, degree) => total + Number(degree.text()), 0);
  const total = a.qualifier("degree") ?? (Number.isNaN(sum) ? row(separated("+", degrees)) : m("mn", sum));
  const above = raised(upright(d), total.text() === "1" ? undefined : total);
  const below = a.variables().map((variable) => [upright(d), variable]);
  return shown(BINDING.product, m("mfrac", above, row(below)), a.argument(-1, BINDING.product));
}
