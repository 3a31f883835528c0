import { type Content, createElement, NS, type XmlElement } from "../../xml/index.ts";

// MathML's elementary math, which no browser, Typst or Office draws. Digits are all of one width, so rows that are
// flush right and filled up with spaces of that width stand in columns.

/** The things in a row by their columns. Column 0 holds the units, 1 the tens, and -1 the decimal point. */
type Places = Map<number, XmlElement>;

interface Row {
  places: Places;
  /** The stretches that have a line below them, each from its highest column to its lowest. */
  lines: [from: number, to: number][];
}

const MAX_SHIFT = 100;
const m = (name: string, ...content: Content[]): XmlElement => createElement(NS.mathml, name, {}, content);
const whole = (text: string | undefined): number =>
  Math.max(-MAX_SHIFT, Math.min(Number.parseInt(text ?? "", 10) || 0, MAX_SHIFT));

/** An `mstack` or `mlongdiv` as a table of one column. */
export function columnArithmetic(stack: XmlElement): XmlElement {
  const parts = stack.elements();
  const isDivision = stack.name === "mlongdiv";
  const layout = new Layout(stack.attr("stackalign"), stack.attr("decimalpoint") ?? ".");
  // A division has its divisor first, then its result, and then the dividend and the working.
  const divisor = isDivision ? parts.shift() : undefined;
  for (const part of parts) layout.add(part, 0);
  const columns = layout.rows.flatMap(({ places, lines }) => [
    ...places.keys(),
    ...lines.flat().filter(Number.isFinite),
  ]);
  const [highest, lowest] = [Math.max(0, ...columns), Math.min(0, ...columns)];
  const fillers = new Map<number, string>();
  for (const [column, item] of layout.rows.flatMap(({ places }) => [...places])) {
    if (/^[.,]$/.test(item.text())) fillers.set(column, "\u2008");
  }
  const rows = layout.rows.map((row, index) => {
    const isDividend = isDivision && index === 1;
    const content = writeRow(row, isDividend ? Math.max(lowest, ...row.places.keys()) : highest, lowest, fillers);
    return isDividend ? [divisor?.clone(), m("menclose", content).setAttr("notation", "longdiv")] : content;
  });
  return m(
    "mtable",
    rows.map((row) => m("mtr", m("mtd", row))),
  )
    .setAttr("columnalign", "right")
    .setAttr("rowspacing", "0.1em");
}

class Layout {
  readonly rows: Row[] = [];
  /** Carries wait for the row that they belong over. */
  #carries: { element: XmlElement; position: number }[] = [];

  constructor(
    private readonly align: string | undefined,
    private readonly point: string,
  ) {}

  add(element: XmlElement, outer: number): void {
    const isPlaced = /^ms(group|row|carries|line)$/.test(element.name);
    const position = outer + (isPlaced ? whole(element.attr("position")) : 0);
    if (element.name === "msgroup") {
      for (const [at, child] of element.elements().entries())
        this.add(child, position + at * whole(element.attr("shift")));
    } else if (element.name === "mscarries") this.#carries.unshift({ element, position });
    else if (element.name === "msline") {
      const length = whole(element.attr("length"));
      if (this.rows.length === 0) this.rows.push({ places: new Map(), lines: [] });
      this.rows.at(-1)?.lines.push(length > 0 ? [position + length - 1, position] : [Infinity, -Infinity]);
    } else this.#addRow(element.name === "msrow" ? element.elements() : [element], position);
  }

  #addRow(parts: XmlElement[], position: number): void {
    const items = parts.flatMap(digitsOf);
    const point = items.findIndex((item) => item.name === "mn" && item.text() === this.point);
    const units = { left: 0, center: Math.floor(items.length / 2), right: items.length - 1 }[this.align ?? ""];
    const first = position + (units ?? (point < 0 ? items.length : point) - 1);
    const places: Places = new Map(items.map((item, at) => [first - at, item]));
    for (const { element, position: shift } of this.#carries.splice(0)) {
      const carries = element.elements();
      const last = shift + first - position - items.length + 1;
      for (const [at, carry] of carries.entries()) addCarry(places, last + carries.length - 1 - at, carry, element);
    }
    this.rows.push({ places, lines: [] });
  }
}

/** A number takes a column for each character, and anything else takes one. */
function digitsOf(element: XmlElement): XmlElement[] {
  const [only, second] = element.elements();
  if (/^m(row|style)$/.test(element.name) && only && !second)
    return digitsOf(only).map((digit) => element.clone().replaceChildren(digit));
  if (element.name === "mn") return [...element.text().trim()].map((digit) => element.clone().replaceChildren(digit));
  // As text, a sign has no space round it.
  return [element.name === "mo" ? m("mtext", element.text().trim().replace("-", "−")) : element.clone()];
}

function addCarry(places: Places, column: number, carry: XmlElement, row: XmlElement): void {
  const setting = (name: string): string | undefined =>
    (carry.name === "mscarry" ? carry.attr(name) : undefined) ?? row.attr(name);
  const crossout = carry.name === "none" ? "none" : (setting("crossout") ?? "none");
  const content = (carry.name === "mscarry" ? carry.elements() : [carry]).filter(({ name }) => name !== "none");
  let digit = places.get(column);
  if (digit?.name === "none") digit = undefined;
  if (digit && crossout !== "none") digit = m("menclose", digit).setAttr("notation", crossout);
  if (content.length > 0) {
    const name = setting("location")?.startsWith("s") ? "munder" : "mover";
    digit = m(
      name,
      digit ?? m("mtext", "\u2007"),
      m(
        "mrow",
        content.map((part) => part.clone()),
      ),
    );
  }
  if (digit) places.set(column, digit);
}

function writeRow({ places, lines }: Row, highest: number, lowest: number, fillers: Map<number, string>): XmlElement[] {
  const row: XmlElement[] = [];
  let ruled: XmlElement | undefined;
  for (let column = highest; column >= lowest; column--) {
    const isRuled = lines.some(([from, to]) => column <= from && column >= to);
    if (isRuled && !ruled) row.push(m("menclose").setAttr("notation", "bottom"));
    ruled = isRuled ? row.at(-1) : undefined;
    const placed = places.get(column);
    const item = placed && placed.name !== "none" ? placed : m("mtext", fillers.get(column) ?? "\u2007");
    const last = (ruled?.children ?? row).at(-1) as XmlElement | undefined;
    const joins =
      last?.name === item.name &&
      /^m(n|text)$/.test(item.name) &&
      String(last.attributeList) === String(item.attributeList);
    if (joins) last.append(item.text());
    else if (ruled) ruled.append(item);
    else row.push(item);
  }
  return row;
}
