import type { XmlElement } from "../../../xml/index.ts";
import { type Formula, type MathScope, NOTHING } from "./tokens.ts";
import { ems, rowsOf } from "./tree.ts";

/** The value for a row or column from a list in which the last one repeats. */
function nth(list: string | undefined, at: number): string | undefined {
  const values = list?.trim().split(/\s+/);
  return values?.[at] ?? values?.at(-1);
}

export function renderTable(table: XmlElement, scope: MathScope): Formula {
  const size = scope.size === "inline" && table.attr("displaystyle") === "true" ? "display" : scope.size;
  const inner = { ...scope, size };
  const rows = rowsOf(table).map(({ row, cells }) =>
    cells.map((cell, at) => ({
      formula: scope.render(cell, inner),
      align: cell.attr("columnalign")?.trim() ?? nth(row.attr("columnalign") ?? table.attr("columnalign"), at),
    })),
  );
  const columns = Math.max(0, ...rows.map((row) => row.length));
  if (columns === 0) return "";
  // Typst aligns a column as a whole, so the cells vote.
  const aligns = Array.from({ length: columns }, (_, at) => {
    const votes = rows.flatMap((row) => (row[at]?.formula ? (row[at].align ?? "center") : []));
    const count = (side: string): number => votes.filter((vote) => vote === side).length;
    return ["left", "right", "center"].reduce((best, side) => (count(side) > count(best) ? side : best));
  });
  // Typst sets cells a size smaller, where MathML keeps the size.
  const lines = rows.map((row) =>
    aligns.map((align, at) => {
      const cell = `${size}(${row[at]?.formula || NOTHING},cramped:#false)`;
      return align === "left" ? `&${cell}` : align === "right" ? `${cell}&` : cell;
    }),
  );
  const rules = (name: string, count: number): string =>
    Array.from({ length: count - 1 }, (_, at) =>
      /solid|dashed/.test(nth(table.attr(name), at) ?? "") ? `${at + 1},` : "",
    ).join("");
  const [across, down] = [rules("rowlines", rows.length), rules("columnlines", columns)];
  const options = [
    across || down ? `augment:#(hline:(${across}),vline:(${down}),stroke:0.04em),` : "",
    `column-gap:#${Math.max(0.25, ems(nth(table.attr("columnspacing"), 0)) ?? (down ? 1 : 0.6)).toFixed(2)}em,`,
  ];
  const grid = `mat(${options.join("")}${lines.map((line) => line.join(",")).join(";")})`;
  return /solid|dashed/.test(table.attr("frame") ?? "") ? `framed(${grid})` : grid;
}
