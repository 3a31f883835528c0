import { createElement, NS, type XmlElement } from "../../xml/index.ts";

type Line = "solid" | "dashed" | undefined;

export interface MathCell {
  /** None in a short row, or where a cell from the left or from above spans. */
  element: XmlElement | undefined;
  align: string;
  lineAfter: Line;
  lineBelow: Line;
}

/** A tidy `mtable` as a full rectangle. */
export function cellsOf(table: XmlElement): MathCell[][] {
  const rows = table.elements();
  const places = rows.map((): (XmlElement | null)[] => []);
  for (const [y, row] of rows.entries()) {
    let x = 0;
    for (const cell of row.elements()) {
      while (places[y]?.[x] !== undefined) x++;
      const [across, down] = ["columnspan", "rowspan"].map((name) => Math.min(Number(cell.attr(name) ?? 1), 100)) as [
        number,
        number,
      ];
      for (const line of places.slice(y, y + down)) for (let at = x; at < x + across; at++) line[at] ??= null;
      (places[y] as XmlElement[])[x] = cell;
    }
  }
  const width = places.reduce((widest, { length }) => Math.max(widest, length), 0);
  const line = (name: string, at: number, count: number): Line => {
    const style = at < count - 1 && nth(table, name, at);
    return style === "solid" || style === "dashed" ? style : undefined;
  };
  return rows.map((row, y) =>
    Array.from({ length: width }, (_, x) => {
      const element = places[y]?.[x] ?? undefined;
      const align =
        element?.attr("columnalign") ?? nth(row, "columnalign", x) ?? nth(table, "columnalign", x) ?? "center";
      return { element, align, lineAfter: line("columnlines", x, width), lineBelow: line("rowlines", y, rows.length) };
    }),
  );
}

/** For formats that align a column as a whole: the side that most of its cells ask for. */
export function columnAlignments(rows: MathCell[][]): string[] {
  return (rows[0] ?? []).map((_, x) => {
    const count = (side: string): number =>
      rows.filter((row) => row[x]?.element?.children.length && row[x].align === side).length;
    return ["left", "right"].reduce((best, side) => (count(side) > count(best) ? side : best), "center");
  });
}

/** Chromium leaves the alignment and the lines of cells to a style sheet, so each gets classes for them. */
export function classifyCells(table: XmlElement): void {
  for (const { element, align, lineAfter, lineBelow } of cellsOf(table).flat()) {
    if (align !== "center") element?.addClass(`to-${align}`);
    if (lineAfter) element?.addClass(`${lineAfter}-right`);
    if (lineBelow) element?.addClass(`${lineBelow}-below`);
  }
}

/** Chromium breaks no lines in a formula either, so a row that has breaks becomes a table of its lines. */
export function breakLines(row: XmlElement): void {
  if (!/^m(row|ath|style|td)$/.test(row.name) || !row.children.some((child) => (child as XmlElement).attr("linebreak")))
    return;
  const m = createElement.bind(undefined, NS.mathml);
  const lines: XmlElement[][] = [[]];
  for (const child of row.takeChildren() as XmlElement[]) {
    if (child.attr("linebreak")) lines.push([]);
    else lines.at(-1)?.push(child);
  }
  const rows = lines
    .filter((line) => line.length > 0)
    .map((line) => m("mtr", {}, m("mtd", { class: "to-left" }, line)));
  row.append(m("mtable", { columnalign: "left" }, rows));
}

/** The value for a row or column from a list in which the last one repeats. */
function nth(owner: XmlElement, name: string, at: number): string | undefined {
  const values = owner.attr(name)?.split(/ +/);
  return values?.[at] ?? values?.at(-1);
}
