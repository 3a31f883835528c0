import { isMath, plainText, typeOf } from "../../../book/index.ts";
import { formulaText } from "../../../book/math/index.ts";
import type { XmlElement, XmlNode } from "../../../xml/index.ts";
import { call, points, quote } from "../code.ts";
import { extentOf, SHORT_FORMULA } from "../extent.ts";
import { block, blocksOf, codeOf, flow, inline, type Piece } from "../flow.ts";
import { cutBetweenRows, formulaHeight } from "../math/height.ts";
import { renderFormula } from "../math/index.ts";
import { isTall } from "../math/row.ts";
import { formulaWidth, unbrokenWidth } from "../math/width.ts";
import { pdfFormulaAsText, pdfFormulaTooHigh } from "../problems.ts";
import type { Handler, Scope } from "../scope.ts";
import { textWidth } from "../text-width.ts";

/** Below this share of its size, a formula cannot be read. */
const LEGIBLE = 0.55;

export const renderMath: Handler = (math, scope) => {
  const { design, unsettable, report, glyphs } = scope.writer;
  const reason = unsettable.get(math);
  if (reason) {
    report(pdfFormulaAsText(math, { reason }));
    return [inline(quote(glyphs.check(formulaText(math), math)))];
  }
  const room = (design.area.height * 0.85) / scope.size;
  if (formulaHeight(math) <= room) return renderWhole(math, math, scope);
  const pieces = cutBetweenRows(math, room).map((piece) => Object.assign(piece, { parent: math.parent }));
  const set = pieces.flatMap((piece) => {
    const height = formulaHeight(piece);
    if (room / height < LEGIBLE) report(pdfFormulaTooHigh(math));
    return renderWhole(piece, math, scope, height <= room ? "cut" : "shrink");
  });
  return [block(call("long-formula", flow(set)))];
};

/** `overflow` says how what is left of a formula that was higher than the page gets onto it. */
function renderWhole(math: XmlElement, source: XmlElement, scope: Scope, overflow?: "cut" | "shrink"): Piece[] {
  const displayed = !!overflow || math.attr("display") === "block" || standsAlone(math);
  const formula = renderFormula(math, displayed, scope.writer.glyphs);
  if (!formula) return [];
  scope.writer.formulas.push({ math: source, code: `$${formula}$` });
  // An alt text that is TeX would be read out backslash by backslash.
  const own = math.attr("alttext");
  const values = [quote(own && !/[\\{]/.test(own) ? own : formulaText(math) || " "), `$${formula}$`];
  // Measuring lays a formula out once more, so only those that might not fit are measured.
  const width = formulaWidth(math) * scope.size;
  if (overflow === "shrink") return [block(call("page-formula", ...values, points(scope.width)))];
  const room = width > scope.width * 0.85 ? points(scope.width) : undefined;
  const rigid = (room && unbrokenWidth(math) * scope.size > scope.width * 0.85) || undefined;
  if (displayed) return [block(call("displayed", ...values, { room, rigid }))];
  const tall = isTall(math) || math.find((part) => part.attr("linebreak") === "newline") !== undefined;
  const code =
    room && rigid ? call("rigid-formula", ...values, room) : call(tall ? "tall-formula" : "formula", ...values);
  // "x = 0" is not worth breaking anywhere.
  const tiny =
    !tall && width <= 3.5 * scope.size && width < scope.width / 2 && unbrokenWidth(math) * scope.size < width;
  const whole = scope.inCell && width <= SHORT_FORMULA * scope.size && width <= scope.width + 0.1 && !tall;
  return [
    {
      kind: "inline",
      code: whole ? call("unbroken", code) : tiny ? call("box", code) : code,
      tall,
      ragged: width > scope.width * 0.4,
    },
  ];
}

const isNumber = (node: XmlNode): node is XmlElement => node.kind === "element" && node.hasClass("os-equation-number");

/** Authors leave `display` off the formula that is all of an equation. */
function standsAlone(math: XmlElement): boolean {
  const isOther = (node: XmlNode): boolean =>
    node.kind === "element" ? !isMath(node) && !isNumber(node) : node.kind === "text" && node.value.trim() !== "";
  const { parent } = math;
  return (
    !!parent && typeOf(parent) === "equation" && !parent.children.some(isOther) && parent.elements("math").length === 1
  );
}

export const renderEquation: Handler = (equation, scope) => {
  const number = equation.children.find(isNumber);
  const label = number && scope.writer.glyphs.check(plainText(number), number);
  const margin = label ? (textWidth(label) + 1.6) * scope.size : 0;
  const balance = label && extentOf(equation, scope).most * scope.size < scope.width - 2 * margin ? margin : 0;
  const content = scope.writer.render(
    equation.children.filter((node) => node !== number),
    { ...scope, width: scope.width - margin - balance },
  );
  const centered = centre(content);
  if (!label) return centered;
  return [
    block(
      call(
        "numbered-equation",
        quote(label.startsWith("(") ? label : `(${label})`),
        points(balance),
        points(margin),
        flow(centered),
      ),
    ),
  ];
};

function centre(pieces: Piece[]): Piece[] {
  return blocksOf(pieces).map((piece) =>
    piece.kind === "paragraph" ? block(call("centered", codeOf({ ...piece, ragged: true }))) : piece,
  );
}
