import {
  cellsStartingIn,
  type Direction,
  directionOf,
  type GridCell,
  type GridRow,
  gridOf,
  isCaption,
  isFootnoteCall,
  isLandscape,
  partOfGrid,
  plainText,
  rulingOf,
  sum,
} from "../../../book/index.ts";
import type { XmlElement, XmlNode } from "../../../xml/index.ts";
import { array, type Code, call, points, quote } from "../code.ts";
import { DIGIT, extentOf, LONGEST_TURNED, PADDING } from "../extent.ts";
import { block, blocksOf, compact, flow, inline, type Piece, SPACE, wrapInline } from "../flow.ts";
import { contentOf, type Handler, isFree, type Scope } from "../scope.ts";
import { textWidth } from "../text-width.ts";
import { type Columns, columnsOf } from "./columns.ts";
import { exhibit, renderCaption } from "./figures.ts";
import { emphasized } from "./text.ts";

/** A row that seems higher than this share of the page may be broken, as moving it would leave too large a gap. */
const HIGHEST_WHOLE_ROW = 0.38;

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

  const turned = isLandscape(table) && renderTurned(table, grid, caption, scope);
  return [...anchors, ...(turned || renderBands(table, grid, caption, scope)), ...rest()];
};

function renderBands(table: XmlElement, grid: GridRow[], caption: Code | undefined, scope: Scope): Piece[] {
  const columns = columnsOf(table, grid, scope);
  if (!columns.bands) return renderGrid(table, grid, columns, caption, scope);
  return columns.bands.flatMap((band, at) => {
    const part = partOfGrid(grid, [...grid.keys()], band);
    return renderGrid(table, part, columnsOf(undefined, part, scope), at ? continued(scope) : caption, scope);
  });
}

const continued = ({ writer }: Scope): Code => call("emph", quote(`(${writer.book.labels.continued})`));

const headRowsOf = (grid: GridRow[]): number =>
  Math.max(
    0,
    grid.findIndex(({ group }) => group !== "thead"),
  );

/** On its side, with as many rows to a page as fit. Nothing if that cannot be done here. */
function renderTurned(
  table: XmlElement,
  grid: GridRow[],
  caption: Code | undefined,
  scope: Scope,
): Piece[] | undefined {
  const { design, book } = scope.writer;
  const across = { ...scope, width: design.area.height * 0.95 - 24 * scope.depth };
  const columns = columnsOf(table, grid, across);
  const head = [...grid.keys()].slice(0, headRowsOf(grid));
  const heightOf = (rows: number[]): number => sum(rows.map((row) => columns.heights[row] ?? 0));
  const room = scope.width * 0.92 - (caption ? 3 * scope.size : scope.size);
  const pages: number[][] = [];
  for (let row = head.length; row < grid.length; row++) {
    const last = pages.at(-1);
    if (last && heightOf([...last, row]) <= room) last.push(row);
    else pages.push([...head, row]);
  }
  if (scope.inCell || scope.inFootnote || columns.bands || pages.some((rows) => heightOf(rows) > room)) {
    book.losses.other(table, 'this table on its side (orient="land"), as there is no room for that');
    return undefined;
  }
  return pages.map((rows, at) => {
    const part = partOfGrid(grid, rows, [...columns.widths.keys()]);
    const set = renderGrid(table, part, { ...columns, heights: [] }, at ? continued(scope) : caption, across);
    const length = Math.min(across.width, Math.max(sum(columns.widths), caption ? across.width / 2 : 0));
    const floats = isFree(scope) && table.parent?.hasClass("os-table") && !table.find(isFootnoteCall);
    return { ...block(call("sideways", points(length), flow(set))), ...(floats && caption && { floats: length }) };
  });
}

function renderGrid(
  table: XmlElement,
  grid: GridRow[],
  columns: Columns,
  caption: Code | undefined,
  scope: Scope,
): Piece[] {
  const { writer } = scope;
  const { area } = writer.design;
  const ruling = rulingOf(grid);
  const lines = ruling === "some" ? directionOf(table) : undefined;
  const long = sum(columns.heights) > area.height / 4;
  const repeated = scope.repeated ?? (long ? { footnotes: [], links: [], showsMarks: true } : undefined);
  const inCells = { ...scope, size: columns.size, depth: scope.depth + 1, inCell: true };
  // A table that is all head has none.
  const headRows = headRowsOf(grid);
  const rows = grid.map(cellsStartingIn);
  const head = rows
    .slice(0, headRows)
    .flat()
    .map((cell) => renderCell(cell, columns, lines, { ...inCells, repeated }, []));
  const own = repeated !== scope.repeated ? repeated : undefined;
  const anchors = own ? table.elements("thead").flatMap((group) => writer.targets.anchorsIn(group)) : [];
  const notes = own?.footnotes.map(inline) ?? [];
  const body = rows
    .slice(headRows)
    .flat()
    .map((cell, at) => {
      const isHigh = sum(columns.heights.slice(cell.row, cell.row + cell.rowSpan)) > area.height * HIGHEST_WHOLE_ROW;
      return renderCell(cell, columns, lines, inCells, at === 0 ? notes : [], isHigh);
    });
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
  return [...anchors, exhibit(code, table), ...(links.length > 0 ? [block(call("small", compact(links)))] : [])];
}

/** `lines` is given for a table that has only some of its lines. */
function renderCell(
  cell: GridCell,
  columns: Columns,
  lines: Direction | undefined,
  scope: Scope,
  notes: Piece[],
  isHigh = false,
): Code {
  const { element, column, columnSpan: colspan, rowSpan: rowspan, isHead, rules } = cell;
  const [left, right] = lines === "rtl" ? [rules.end, rules.start] : [rules.start, rules.end];
  const stroke = lines && call("rules", { top: rules.top, bottom: rules.bottom, left, right });
  const breakable = isHigh || undefined;
  if (!element) return stroke || breakable ? call("table.cell", compact(notes), { stroke, breakable }) : compact(notes);
  const { targets } = scope.writer;
  const row = element.parent;
  const width = columns.widths.slice(column, column + colspan).reduce((sum, each) => sum + each, -PADDING * scope.size);
  const anchors = scope.repeated ? [] : [...(row ? targets.anchor(row) : []), ...targets.anchor(element)];
  const length = cell.turned ? Math.min(extentOf(element, scope).most + 0.5, LONGEST_TURNED) * scope.size : width;
  const content = emphasized(contentOf(element, { ...scope, width: length }), element);
  let body = compact([
    ...anchors,
    ...(isHead ? wrapInline(content, (words) => call("head-cell", words)) : content),
    ...notes,
  ]);
  // An empty row is there to be filled in.
  if (body === "[]" && column === 0) body = "box(height:1em)";
  if (cell.turned) body = call("sideways", points(length), body);
  if (cell.tail) body = call("pad", body, { right: `${(cell.tail * DIGIT).toFixed(2)}em` });
  // A page must not end in half a word.
  if (
    isHigh &&
    plainText(element)
      .split(/[ /-]/)
      .every((word) => textWidth(word) * scope.size <= width)
  )
    body = call("text", body, { hyphenate: false });
  const fill = cell.shaded || (isHead && row?.hasClass("header-row")) ? "luma(238)" : undefined;
  const across = cell.align ?? (colspan > 1 && element.name === "th" ? "center" : undefined);
  const down = cell.verticalAlign?.replace("middle", "horizon");
  const align = [across, down !== "top" && down].filter(Boolean).join("+") || undefined;
  if (!align && !stroke && !fill && !breakable && colspan === 1 && rowspan === 1) return body;
  return call("table.cell", body, {
    ...{ align, stroke, fill, breakable },
    colspan: colspan > 1 ? colspan : undefined,
    rowspan: rowspan > 1 ? rowspan : undefined,
  });
}
