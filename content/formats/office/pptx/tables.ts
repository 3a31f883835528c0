import { type PrintBook, sum } from "../../../book/index.ts";
import { columnWidths, DIGIT_WIDTH, LETTER_WIDTH, tableTextSize, turnedLength } from "../flow/columns.ts";
import type { Cell, Table } from "../flow/model.ts";
import { emu } from "../ooxml/package.ts";
import type { Caption } from "./captions.ts";
import { type CellLayers, type Layer, ownText, pictureSize, withRoomForPictures } from "./cells.ts";
import type { Deck } from "./deck.ts";
import { textOf } from "./exhibits.ts";
import { deal, textHeight } from "./fitting.ts";
import { type Box, fill, TABLE_STYLE } from "./layouts.ts";
import type { Slide } from "./slide.ts";
import { hasMath, paragraphsXml, type TextSetting } from "./text.ts";

type Row = Table["rows"][number];

/** In points, on each side. */
const [SIDE_MARGIN, TOP_MARGIN] = [6, 3];
const SIZES = [20, 18, 16, 14, 12, 11, 10, 9, 8, 7, 6];
/** A table goes on to more slides before its text gets smaller than this. */
const READABLE = 14;

const ANCHORS = { top: "t", middle: "ctr", bottom: "b" };

/** What the tables of one exhibit share. */
interface Setting {
  book: PrintBook;
  layers: CellLayers;
  title: string;
  /** Of the highest picture, in points. */
  highest: number;
}

interface Plan {
  table: Table;
  size: number;
  widths: number[];
  heights: Map<Row, number>;
}

/** Returns how many slides the table took. Each has the table's head and its caption. */
export function addTable(
  deck: Deck,
  title: string,
  table: Table,
  layers: CellLayers,
  caption: Caption,
  firstTurn: number,
): number {
  const { room } = caption;
  const setting = { book: deck.book, layers, title, highest: room.height * 0.7 };
  const { plan, slides } = bestPlan(withRoomForPictures(table, layers, deck.book, LETTER_WIDTH), room, setting);
  for (const [turn, rows] of slides.entries()) {
    const slide = deck.slide(caption.layout, title, firstTurn + turn);
    put(slide, plan, rows, { x: room.x + (room.width - sum(plan.widths)) / 2, y: room.y }, setting);
    caption.put(slide, heightOf(rows, plan));
  }
  return slides.length;
}

const heightOf = (rows: Row[], { heights }: Plan): number => sum(rows.map((row) => heights.get(row) ?? 0));

function put(slide: Slide, plan: Plan, rows: Row[], at: Pick<Box, "x" | "y">, setting: Setting): void {
  const { table, size, widths, heights } = plan;
  const { layers } = setting;
  const columns = [...new Set(table.rows[0]?.cells)].map((cell) => textOf(ownText(layers.get(cell)))).filter(Boolean);
  const alt = table.description || `${setting.title}: ${columns.join(", ")}`.slice(0, 500);
  const box = { ...at, width: sum(widths), height: heightOf(rows, plan) };
  const math = rows.some(({ cells }) => cells.some((cell) => hasMath(ownText(layers.get(cell)))));
  slide.table(alt, box, { size, math }, (text) => {
    const grid = widths.map((width) => `<a:gridCol w="${emu(width)}"/>`).join("");
    const written = rows.map(
      (row, index) => `<a:tr h="${emu(heights.get(row) ?? 0)}">${cellsXml(rows, index, layers, text)}</a:tr>`,
    );
    return `<a:tbl><a:tblPr${table.direction === "rtl" ? ' rtl="1"' : ""} firstRow="${Number(rows[0]?.head)}"><a:tableStyleId>${TABLE_STYLE}</a:tableStyleId></a:tblPr><a:tblGrid>${grid}</a:tblGrid>${written.join("")}</a:tbl>`;
  });
  for (const [index, { cells }] of rows.entries()) {
    for (const cell of new Set(cells.filter((each, column) => rows[index - 1]?.cells[column] !== each))) {
      const width = widthOf(cell, widths);
      const before =
        table.direction === "rtl" ? widths.slice(cell.column + cell.columnSpan) : widths.slice(0, cell.column);
      const place = {
        x: at.x + sum(before) + SIDE_MARGIN,
        y: at.y + heightOf(rows.slice(0, index), plan) + TOP_MARGIN,
        width,
      };
      const own = layers.get(cell) ?? [];
      // What stands alone in its cell is centred in it, as text is.
      const spare =
        heightOf(
          rows.filter((row) => row.cells[cell.column] === cell),
          plan,
        ) -
        2 * TOP_MARGIN;
      for (const [order, layer] of own.entries()) {
        const height = layerHeight(layer, size, width, setting);
        if (own.length === 1)
          place.y += Math.max(0, spare - height) * { top: 0, middle: 0.5, bottom: 1 }[cell.verticalAlign ?? "middle"];
        if (order > 0 || !("text" in layer))
          overlay(slide, layer, { ...place, height }, { size, align: cell.align }, setting);
        place.y += height + TOP_MARGIN;
      }
    }
  }
}

function overlay(
  slide: Slide,
  layer: Layer,
  box: Box,
  { size, align }: { size: number; align: Cell["align"] },
  setting: Setting,
): void {
  const { book, highest } = setting;
  if ("text" in layer) slide.textBox(layer.text, size, box);
  else if ("table" in layer)
    put(slide, innerPlan(layer.table, size, box.width, setting), layer.table.rows, { x: box.x, y: box.y }, setting);
  else {
    const { width } = pictureSize(layer.img, book, size, { width: box.width, height: highest });
    const x = box.x + (box.width - width) * { left: 0, center: 0.5, right: 1 }[align ?? "left"];
    const alt = layer.img.attr("alt")?.replace(/\s+/g, " ").trim() ?? "";
    slide.picture(book.pictureOf(layer.img), alt, { ...box, x, width });
    if (alt) slide.notes.push(alt);
  }
}

const widthOf = (cell: Cell, widths: number[]): number =>
  Math.max(sum(widths.slice(cell.column, cell.column + cell.columnSpan)) - 2 * SIDE_MARGIN, 1);

function layerHeight(layer: Layer, size: number, width: number, setting: Setting): number {
  if ("text" in layer) return textHeight(layer.text, size, width, 0);
  if ("img" in layer) return pictureSize(layer.img, setting.book, size, { width, height: setting.highest }).height;
  return heightOf(layer.table.rows, innerPlan(layer.table, size, width, setting));
}

function innerPlan(table: Table, outerSize: number, width: number, setting: Setting): Plan {
  const size = tableTextSize(
    table.needs,
    width,
    2 * SIDE_MARGIN,
    SIZES.filter((each) => each <= outerSize),
  );
  return planAt(size, table, width, setting);
}

/** The largest text that needs no more slides than readable text does. */
function bestPlan(table: Table, room: Box, setting: Setting): { plan: Plan; slides: Row[][] } {
  const [head, body] = [table.rows.filter((row) => row.head), table.rows.filter((row) => !row.head)];
  const dealt = (size: number) => {
    const plan = planAt(size, table, room.width, setting);
    const shares = deal(body, (row) => heightOf([row], plan), room.height - heightOf(head, plan));
    const slides = shares.length > 0 ? shares.map((share) => [...head, ...share]) : [head];
    const fits = slides.every((rows) => heightOf(rows, plan) <= room.height);
    return { plan, slides, cost: fits ? slides.length : Number.POSITIVE_INFINITY };
  };
  const widest = tableTextSize(table.needs, room.width, 2 * SIDE_MARGIN, SIZES);
  let best = dealt(widest);
  for (const size of SIZES.filter((candidate) => candidate < widest)) {
    const overflows = best.cost === Number.POSITIVE_INFINITY;
    if (best.cost === 1 || (size < READABLE && !overflows)) break;
    const other = dealt(size);
    if (overflows || other.cost < best.cost) best = other;
  }
  return best;
}

function planAt(size: number, table: Table, room: number, setting: Setting): Plan {
  const widths = columnWidths(table, room, size * LETTER_WIDTH, 2 * SIDE_MARGIN);
  const cellHeight = (cell: Cell): number => {
    const stack = (setting.layers.get(cell) ?? []).map(
      (layer) => layerHeight(layer, size, widthOf(cell, widths), setting) + TOP_MARGIN,
    );
    return Math.max(turnedLength(cell, size) || (sum(stack) - TOP_MARGIN) / cell.rowSpan, size * 1.22) + 2 * TOP_MARGIN;
  };
  return {
    table,
    size,
    widths,
    heights: new Map(table.rows.map((row) => [row, Math.max(...row.cells.map(cellHeight))])),
  };
}

/** A cell that spans into the next slide begins there again. */
function cellsXml(rows: Row[], index: number, layers: CellLayers, setting: TextSetting): string {
  const { head, cells } = rows[index] as Row;
  const written = cells.map((cell, column) => {
    const [left, above] = [column > cell.column, rows[index - 1]?.cells[column] === cell];
    const down = cell.rowSpan > 1 ? rows.slice(index).filter((row) => row.cells[column] === cell).length : 1;
    const spans = [
      !above && down > 1 && ` rowSpan="${down}"`,
      !left && cell.columnSpan > 1 && ` gridSpan="${cell.columnSpan}"`,
      left && ' hMerge="1"',
      above && ' vMerge="1"',
    ];
    const text = paragraphsXml(left || above ? [] : ownText(layers.get(cell)), setting);
    const anchor = (layers.get(cell)?.length ?? 0) > 1 ? "t" : ANCHORS[cell.verticalAlign ?? "middle"];
    const margins = `marL="${emu(SIDE_MARGIN)}" marR="${emu(SIDE_MARGIN + (cell.tail ?? 0) * DIGIT_WIDTH * setting.size)}" marT="${emu(TOP_MARGIN)}" marB="${emu(TOP_MARGIN)}"`;
    return `<a:tc${spans.filter(Boolean).join("")}><a:txBody><a:bodyPr/><a:lstStyle/>${text}</a:txBody><a:tcPr ${margins}${cell.turned ? ' vert="vert270"' : ""} anchor="${anchor}">${bordersXml(cell)}${head || cell.shaded ? fill("bg2") : ""}</a:tcPr></a:tc>`;
  });
  return written.join("");
}

/** The table's style draws every line, so those that a cell lacks are rubbed out. */
function bordersXml({ rules: { start, end, top, bottom } }: Cell): string {
  const sides = Object.entries({ lnL: start, lnR: end, lnT: top, lnB: bottom });
  return sides.map(([name, drawn]) => (drawn ? "" : `<a:${name} w="0"><a:noFill/></a:${name}>`)).join("");
}
