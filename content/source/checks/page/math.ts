import type { Report } from "../../../diagnostics/index.ts";
import { didYouMean, nearest } from "../../../diagnostics/suggest.ts";
import { NS, type XmlElement } from "../../../xml/index.ts";
import { malformedMath } from "./problems.ts";

interface Shape {
  /** A token holds text, a layout holds elements, and Content MathML may mix them. */
  holds: "text" | "elements" | "either" | "anything";
  parts?: number;
  parents?: string[];
}

const CONTENT = `apply bind bvar cbytes cerror ci cn condition cs csymbol declare degree domainofapplication fn interval
  lambda list logbase lowlimit matrix matrixrow momentabout otherwise piece piecewise reln sep set share uplimit vector
  abs and approx arccos arccosh arccot arccoth arccsc arccsch arcsec arcsech arcsin arcsinh arctan arctanh arg card
  cartesianproduct ceiling codomain complexes compose conjugate cos cosh cot coth csc csch curl determinant diff divergence
  divide domain emptyset eq equivalent eulergamma exists exp exponentiale factorial factorof false floor forall gcd geq
  grad gt ident image imaginary imaginaryi implies in infinity int integers intersect inverse laplacian lcm leq limit ln
  log lt max mean median min minus mode moment naturalnumbers neq not notanumber notin notprsubset notsubset or
  outerproduct partialdiff pi plus power primes product prsubset quotient rationals real reals rem root scalarproduct sdev
  sec sech selector setdiff sin sinh subset sum tan tanh tendsto times transpose true union variance vectorproduct xor`;
const LAYOUT = `math mrow msqrt mstyle merror mpadded mphantom mfenced menclose mmultiscripts mprescripts none mtable maction
  mspace mglyph maligngroup malignmark semantics mstack mlongdiv msgroup msrow mscarries mscarry msline`;

const shapes = (names: string, shape: Shape): [string, Shape][] => names.split(/\s+/).map((name) => [name, shape]);
const SHAPES = new Map([
  ...shapes("mi mn mo mtext ms", { holds: "text" }),
  ...shapes(LAYOUT, { holds: "elements" }),
  ...shapes("mfrac mroot msub msup munder mover", { holds: "elements", parts: 2 }),
  ...shapes("msubsup munderover", { holds: "elements", parts: 3 }),
  ...shapes("mtr mlabeledtr", { holds: "elements", parents: ["mtable"] }),
  ...shapes("mtd", { holds: "elements", parents: ["mtr", "mlabeledtr"] }),
  ...shapes("annotation annotation-xml", { holds: "anything" }),
  ...shapes(CONTENT, { holds: "either" }),
]);
const PRIVATE_USE = /[\uE000-\uF8FF]|[\uDB80-\uDBFF][\uDC00-\uDFFF]/;

/** Checks an element of MathML and all that it holds. */
export function checkMath(element: XmlElement, report: Report): void {
  const { name } = element;
  const shape = element.ns === NS.mathml ? SHAPES.get(name) : undefined;
  if (!shape) report(malformedMath(element, unknown(element)));
  if (!shape || shape.holds === "anything") return;
  let parts = 0;
  for (const child of element.children) {
    if (child.kind === "text") checkText(child.value, element, shape, report);
    if (child.kind !== "element") continue;
    parts++;
    if (shape.holds !== "text") checkMath(child, report);
    else if (child.ns === NS.mathml && child.name !== "mglyph" && child.name !== "malignmark") {
      const hint = `Put it beside the <m:${name}>, and both into an <m:mrow>.`;
      report(malformedMath(child, { message: `<m:${name}> holds only text, not <m:${child.name}>.`, hint }));
    }
  }
  if (shape.parts !== undefined && parts !== shape.parts) {
    const message = `<m:${name}> takes ${shape.parts} parts, but has ${parts}.`;
    report(
      malformedMath(element, { message, hint: "Put what belongs together into an <m:mrow>, which may be empty." }),
    );
  }
  if (shape.parents && !shape.parents.includes(element.parent?.name ?? "")) {
    const message = `<m:${name}> stands outside <m:${shape.parents[0]}>.`;
    report(malformedMath(element, { message, hint: "An <m:mtable> holds <m:mtr> rows, which hold <m:mtd> cells." }));
  }
}

function checkText(text: string, element: XmlElement, { holds }: Shape, report: Report): void {
  if (holds === "elements") {
    if (!/[^ \t\n]/.test(text)) return;
    const message = `The text "${text.trim().replace(/\s+/g, " ").slice(0, 30)}" stands bare in <m:${element.name}>.`;
    report(malformedMath(element, { message, hint: "Put it into <m:mi>, <m:mn>, <m:mo> or <m:mtext>." }));
  } else if (PRIVATE_USE.test(text)) {
    const code = PRIVATE_USE.exec(text)?.[0].codePointAt(0)?.toString(16).toUpperCase();
    const message = `U+${code} is a private-use character, which only the font that it came from can show.`;
    report(malformedMath(element, { message, hint: "Type the real Unicode character instead." }));
  }
}

function unknown({ name, ns }: XmlElement): { message: string; hint: string } {
  const near = ns !== NS.mathml && SHAPES.has(name) ? name : nearest(name, SHAPES.keys());
  return {
    message: `<${ns === NS.mathml ? "m:" : ""}${name}> is not an element of MathML.`,
    hint: didYouMean(near && `<m:${near}>`, "Correct it, or move it out of the formula."),
  };
}
