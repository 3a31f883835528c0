import type { Content, XmlElement } from "../../../xml/index.ts";
import type { Application } from "./application.ts";
import { fenced, m, mo, row, separated, shown } from "./build.ts";
import { BINDING, type Shown } from "./symbols.ts";

/** What a `definitionURL` names: the part after its `#`, since books misspell the rest. */
export function definedName(operator: XmlElement): string | undefined {
  const address = operator.attr("definitionURL")?.trim();
  return address?.includes("combinat1") && !/#(?!binomial)/.test(address)
    ? "binomial"
    : address?.replace(/^.*[#/]/, "");
}

const word = (text: string): XmlElement => m("mi", text).setAttr("mathvariant", "normal");
const lowered = (base: XmlElement, script: Content[]): XmlElement =>
  script.length > 0 ? m("msub", base, row(script)) : base;
const postfix = (mark: XmlElement, a: Application): Shown =>
  shown(BINDING.power, m("msup", a.argument(0, BINDING.atom), mark));
const infix = (sign: string, binding: number, a: Application): Shown =>
  shown(binding, separated(sign, a.all(binding + 0.1)));
const table = (rows: Content[][]): XmlElement =>
  m(
    "mtable",
    rows.map((cells) =>
      m(
        "mtr",
        cells.map((cell) => m("mtd", cell)),
      ),
    ),
  );

/** `E_X[f | c]`: the bound variables go below the name, and a condition follows the arguments. */
function conditional(name: XmlElement, brackets: string, a: Application, separator = ","): Shown {
  const condition = a.qualifier("condition");
  const inside = row(separated(separator, a.all()), condition && [mo("|"), condition]);
  return shown(BINDING.power, lowered(name, separated(",", a.variables())), fenced(brackets, [inside]));
}

function extreme(name: string, a: Application): Shown {
  const below = a.range();
  return shown(
    BINDING.sum + 0.5,
    below ? m("munder", mo(name), below) : mo(name),
    separated(",", a.all(BINDING.sum + 0.5)),
  );
}

function evaluation(a: Application): Shown {
  const [from, to] = [a.qualifier("lowlimit") ?? a.qualifier("condition"), a.qualifier("uplimit")];
  const variables = separated(",", a.variables());
  const below =
    a.node.child("lowlimit") && variables.length > 0 ? row(variables, mo("="), from) : (from ?? row(variables));
  return shown(
    BINDING.product,
    a.argument(-1, BINDING.product),
    to ? m("msubsup", mo("|"), below, to) : m("msub", mo("|"), below),
  );
}

function partitioned(a: Application): Shown {
  const [parts, type] = [a.all(), a.operator?.attr("type")];
  const width = type === "vertical" ? 1 : type === "horizontal" || parts.length !== 4 ? parts.length : 2;
  const rows = parts.flatMap((_, at) => (at % width ? [] : [parts.slice(at, at + width)]));
  return shown(BINDING.atom, fenced("()", [table(rows).setAttr("rowlines", "solid").setAttr("columnlines", "solid")]));
}

/** The operators that Connexions defined, mostly for signal processing and statistics. */
export const NAMED = new Map<string, (a: Application) => Shown>(
  Object.entries({
    adjoint: (a) => postfix(word("H"), a),
    argmax: (a) => extreme("arg\u00a0max", a),
    argmin: (a) => extreme("arg\u00a0min", a),
    binomial: (a) =>
      shown(BINDING.atom, fenced("()", [m("mfrac", a.argument(0), a.argument(1)).setAttr("linethickness", "0")])),
    cdf: (a) => conditional(m("mi", "P"), "()", a),
    complement: (a) => postfix(mo("′"), a),
    convolve: (a) => infix(a.operator?.attr("type") === "circular" ? "⊛" : "∗", BINDING.product, a),
    distance: (a) => conditional(m("mi", "D"), "()", a, "∥"),
    distributedin: (a) => infix("∼", BINDING.relation, a),
    estimate: (a) =>
      shown(
        BINDING.atom,
        lowered(m("mover", a.argument(0), mo("^")).setAttr("accent", "true"), separated(",", a.all().slice(1))),
      ),
    evaluateat: evaluation,
    expectedvalue: (a) => conditional(m("mi", "E"), "[]", a),
    infimum: (a) => extreme("inf", a),
    mutualinformation: (a) => conditional(m("mi", "I"), "()", a, ";"),
    norm: (a) => shown(BINDING.atom, lowered(fenced("‖‖", a.all()), [a.range()].filter(Boolean))),
    normaldistribution: (a) => conditional(m("mi", "N").setAttr("mathvariant", "script"), "()", a),
    partition: partitioned,
    partitionedmatrix: partitioned,
    pdf: (a) => conditional(m("mi", "p"), "()", a),
    probability: (a) => conditional(word("Pr"), "[]", a),
    stochastic: (a) =>
      shown(BINDING.atom, mo("{"), table(a.all().map((piece) => [piece])).setAttr("columnalign", "left")),
    stochasticpiece: (a) => shown(BINDING.relation, a.argument(0), m("mtext", "\u2003Prob\u00a0"), a.argument(1)),
    surfaceintegral: (a) =>
      shown(
        BINDING.sum + 0.5,
        lowered(mo("∮"), [a.qualifier("condition") ?? a.qualifier("domainofapplication")].filter(Boolean)),
        a.argument(-1, BINDING.sum + 0.5),
        a.variables().map((variable) => [word("d"), variable]),
      ),
    vectorderivative: (a) => {
      const [nabla, degree] = [lowered(mo("∇"), separated(",", a.variables())), a.qualifier("degree")];
      return shown(BINDING.product, degree ? m("msup", nabla, degree) : nabla, a.argument(-1, BINDING.power));
    },
  } satisfies Record<string, (a: Application) => Shown>),
);
