import { h, type XmlElement } from "../xml/index.ts";
import { directionOf } from "./direction.ts";
import { leadItem, listStyleOf } from "./lists.ts";
import { askedWidths, type GridCell, type GridRow, rulingOf, sum } from "./tables.ts";

// For the formats that are HTML, whose style sheets cannot work out what a list or a table asks for.

/**
 * Has a list show its marks. Where a browser would draw others, they are written into the
 * items, as `span.item-marker` in a list of the class `written-markers`.
 */
export function markList(list: XmlElement): void {
  const { numbering, prefix, suffix, usualBullet, markers } = listStyleOf(list);
  const drawn = (numbering ? prefix === "" && suffix === "." : usualBullet) && [...markers.values()].every(Boolean);
  list.name = numbering || list.name === "ol" ? "ol" : "ul";
  list
    .setAttr("type", numbering?.numerals)
    .setAttr("start", numbering && numbering.start !== 1 ? String(numbering.start) : undefined);
  for (const name of ["bullet-style", "mark-prefix", "mark-suffix"]) list.setAttr(`data-${name}`, undefined);
  if (!drawn) list.addClass([...markers.values()].some(Boolean) ? "written-markers" : "no-markers");
  for (const [item, marker] of markers) {
    item.name = "li";
    if (marker && !drawn) leadItem(item, h("span", { class: "item-marker" }, `${marker} `));
  }
}

/** The classes that say how a table and its cells look, and a `colgroup` if its columns have widths. */
export function tableLook(
  table: XmlElement,
  grid: GridRow[],
): {
  classes: string[];
  columns: XmlElement | undefined;
  classesOf(cell: GridCell): string[];
  /** Turns or pads the content of the element that is made for a cell. */
  dress(cell: GridCell, element: XmlElement): void;
} {
  const ruling = rulingOf(grid);
  const [start, end] = directionOf(table) === "rtl" ? ["right", "left"] : ["left", "right"];
  // The room is that of a printed line, against which a width in inches is measured.
  const widths = askedWidths(table, grid[0]?.cells.length ?? 0, 450);
  const percent = (width: number): string => `width:${((100 * width) / sum(widths ?? [])).toFixed(1)}%`;
  return {
    classes: ruling === "all" ? [] : [`rules-${ruling}`],
    columns:
      widths &&
      h(
        "colgroup",
        {},
        widths.map((width) => h("col", { style: percent(width) })),
      ),
    dress({ tail, turned }, cell) {
      if (turned) cell.append(h("div", { class: "turned" }, cell.takeChildren()));
      if (tail) cell.append(h("div", { style: `padding-right:${tail.toFixed(1)}ch` }, cell.takeChildren()));
    },
    classesOf: ({ align, verticalAlign, rules, shaded }) => {
      const edges = Object.entries(rules).flatMap(([edge, drawn]) =>
        drawn && ruling === "some" ? `rule-${{ start, end }[edge] ?? edge}` : [],
      );
      return [align, verticalAlign && `at-${verticalAlign}`, shaded ? "shaded" : undefined, ...edges].filter(
        (name) => name !== undefined,
      );
    },
  };
}
