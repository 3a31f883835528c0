import {
  cellsStartingIn,
  type Direction,
  directionOf,
  type GridCell,
  gridOf,
  isCaption,
  rulingOf,
} from "../../../book/index.ts";
import type { XmlElement, XmlNode } from "../../../xml/index.ts";
import { array, type Code, call, points } from "../code.ts";
import { block, blocksOf, compact, inline, type Piece, SPACE, wrapInline } from "../flow.ts";
import { contentOf, type Handler, type Scope } from "../scope.ts";
import { type Columns, columnsOf, PADDING } from "./columns.ts";
import { renderCaption } from "./figures.ts";
import { emphasized } from "./text.ts";

const isTitle = (node: XmlNode): node is XmlElement =>
  node.kind === "element" && (node.hasClass("os-table-title") || node.hasClass("os-top-caption"));

/** A `table`, or the wrapper in which a style has put it, its title and its caption. */
export const renderTable: Handler = (element, scope) => {
  const table = element.name === "table" ? element : element.child("table");
  if (!table) return blocksOf(contentOf(element, scope));
  const { writer } = scope;
  const beside = element === table ? [] : element.children.filter((node) => node !== table);
  const captions = [...beside.filter(isCaption), ...table.children.filter(isCaption), ...beside.filter(isTitle)];
  const caption = renderCaption(captions, scope);
  const anchors = scope.repeated ? [] : writer.targets.anchor(table);
  const grid = gridOf(table);
  const rest = (): Piece[] =>
    writer.render(
      beside.filter((node) => !isCaption(node) && !isTitle(node)),
      scope,
    );
  if (grid.length === 0) return [...anchors, ...(caption ? [block(call("small", caption))] : []), ...rest()];

  const columns = columnsOf(table, grid, scope);
  const ruling = rulingOf(grid);
  const lines = ruling === "some" ? directionOf(table) : undefined;
  const long = columns.height > writer.design.area.height / 4;
  const repeated = scope.repeated ?? (long ? { footnotes: [], links: [], showsMarks: true } : undefined);
  const inCells = { ...scope, size: columns.size, depth: scope.depth + 1, inCell: true };
  // A table that is all head has none.
  const headRows = Math.max(
    0,
    grid.findIndex(({ group }) => group !== "thead"),
  );
  const rows = grid.map(cellsStartingIn);
  const head = rows
    .slice(0, headRows)
    .flat()
    .map((cell) => renderCell(cell, columns, lines, { ...inCells, repeated }, []));
  const own = repeated !== scope.repeated ? repeated : undefined;
  if (own) anchors.push(...table.elements("thead").flatMap((group) => writer.targets.anchorsIn(group)));
  const notes = own?.footnotes.map(inline) ?? [];
  const body = rows
    .slice(headRows)
    .flat()
    .map((cell, at) => renderCell(cell, columns, lines, inCells, at === 0 ? notes : []));
  const code = call(
    "tabular",
    array(columns.widths.map(points)),
    points(columns.size),
    headRows,
    array(head),
    array(body),
    {
      caption,
      long: long || undefined,
      ruled: ruling === "all" ? undefined : false,
      shaded: ruling === "none" ? false : undefined,
    },
  );
  const links = own?.links.flatMap((link) => [inline(link), SPACE]) ?? [];
  return [...anchors, block(code), ...(links.length > 0 ? [block(call("small", compact(links)))] : []), ...rest()];
};

/** `lines` is given for a table that has only some of its lines. */
function renderCell(
  cell: GridCell,
  columns: Columns,
  lines: Direction | undefined,
  scope: Scope,
  notes: Piece[],
): Code {
  const { element, column, columnSpan: colspan, rowSpan: rowspan, isHead, rules } = cell;
  const [left, right] = lines === "rtl" ? [rules.end, rules.start] : [rules.start, rules.end];
  const stroke = lines && call("rules", { top: rules.top, bottom: rules.bottom, left, right });
  if (!element) return stroke ? call("table.cell", compact(notes), { stroke }) : compact(notes);
  const { targets } = scope.writer;
  const row = element.parent;
  const width = columns.widths.slice(column, column + colspan).reduce((sum, each) => sum + each, -PADDING * scope.size);
  const anchors = scope.repeated ? [] : [...(row ? targets.anchor(row) : []), ...targets.anchor(element)];
  const content = emphasized(contentOf(element, { ...scope, width }), element);
  const body = compact([
    ...anchors,
    ...(isHead ? wrapInline(content, (words) => call("head-cell", words)) : content),
    ...notes,
  ]);
  const across = cell.align ?? (colspan > 1 && element.name === "th" ? "center" : undefined);
  const down = cell.verticalAlign?.replace("middle", "horizon");
  const align = [across, down !== "top" && down].filter(Boolean).join("+") || undefined;
  if (!align && !stroke && colspan === 1 && rowspan === 1) return body;
  return call("table.cell", body, {
    align,
    stroke,
    colspan: colspan > 1 ? colspan : undefined,
    rowspan: rowspan > 1 ? rowspan : undefined,
  });
}
