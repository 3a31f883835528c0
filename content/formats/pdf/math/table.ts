import { cellsOf, columnAlignments, ems } from "../../../book/math/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { type Formula, type MathScope, NOTHING } from "./tokens.ts";

export function renderTable(table: XmlElement, scope: MathScope): Formula {
  const size = scope.size === "inline" && table.attr("displaystyle") === "true" ? "display" : scope.size;
  const inner = { ...scope, size };
  const rows = cellsOf(table);
  const aligns = columnAlignments(rows);
  if (aligns.length === 0) return "";
  // Typst sets cells a size smaller, where MathML keeps the size.
  const lines = rows.map((row) =>
    row.map(({ element }, at) => {
      const cell = `${size}(${(element && scope.render(element, inner)) || NOTHING},cramped:#false)`;
      return aligns[at] === "left" ? `&${cell}` : aligns[at] === "right" ? `${cell}&` : cell;
    }),
  );
  const across = rows.map(([cell], at) => (cell?.lineBelow ? `${at + 1},` : "")).join("");
  const down = rows[0]?.map((cell, at) => (cell.lineAfter ? `${at + 1},` : "")).join("");
  const options = [
    across || down ? `augment:#(hline:(${across}),vline:(${down}),stroke:0.04em),` : "",
    ems(table.attr("rowspacing")) === undefined
      ? ""
      : `row-gap:#${Math.max(0.15, ems(table.attr("rowspacing")) ?? 0).toFixed(2)}em,`,
    `column-gap:#${Math.max(0.25, ems(table.attr("columnspacing")?.split(" ")[0]) ?? (down ? 1 : 0.6)).toFixed(2)}em,`,
  ];
  const grid = `mat(${options.join("")}${lines.map((line) => line.join(",")).join(";")})`;
  return /solid|dashed/.test(table.attr("frame") ?? "") ? `framed(${grid})` : grid;
}
