import { sum } from "../../../book/index.ts";
import { columnWidths, LETTER_WIDTH, tableTextSize } from "../flow/columns.ts";
import type { Cell, Paragraph, Table } from "../flow/model.ts";
import { emu } from "../ooxml/package.ts";
import type { Caption } from "./captions.ts";
import type { Deck } from "./deck.ts";
import { textOf } from "./exhibits.ts";
import { deal, textHeight } from "./fitting.ts";
import { type Box, fill, TABLE_STYLE } from "./layouts.ts";
import { hasMath, paragraphsXml, type TextSetting } from "./text.ts";

type Row = Table["rows"][number];
export type CellTexts = ReadonlyMap<Cell, Paragraph[]>;

/** In points, on each side. */
const [SIDE_MARGIN, TOP_MARGIN] = [6, 3];
const SIZES = [20, 18, 16, 14, 12, 11, 10, 9, 8, 7, 6];
/** A table goes on to more slides before its text gets smaller than this. */
const READABLE = 14;

const ANCHORS = { top: "t", middle: "ctr", bottom: "b" };

interface Plan {
  size: number;
  widths: number[];
  heights: Map<Row, number>;
  slides: Row[][];
}

/** Returns how many slides the table took. Each has the table's head and its caption. */
export function addTable(
  deck: Deck,
  title: string,
  table: Table,
  texts: CellTexts,
  caption: Caption,
  firstTurn: number,
): number {
  const { room } = caption;
  const { size, widths, heights, slides } = bestPlan(table, texts, room);
  const columns = [...new Set(table.rows[0]?.cells)].map((cell) => textOf(texts.get(cell) ?? [])).filter(Boolean);
  const alt = table.description || `${title}: ${columns.join(", ")}`.slice(0, 500);
  for (const [turn, rows] of slides.entries()) {
    const slide = deck.slide(caption.layout, title, firstTurn + turn);
    const box = {
      ...room,
      x: room.x + (room.width - sum(widths)) / 2,
      width: sum(widths),
      height: sum(rows.map((row) => heights.get(row) ?? 0)),
    };
    const math = rows.some(({ cells }) => cells.some((cell) => hasMath(texts.get(cell) ?? [])));
    slide.table(alt, box, { size, math }, (setting) => {
      const grid = widths.map((width) => `<a:gridCol w="${emu(width)}"/>`).join("");
      const written = rows.map(
        (row, index) => `<a:tr h="${emu(heights.get(row) ?? 0)}">${cellsXml(rows, index, texts, setting)}</a:tr>`,
      );
      return `<a:tbl><a:tblPr${table.direction === "rtl" ? ' rtl="1"' : ""} firstRow="${Number(rows[0]?.head)}"><a:tableStyleId>${TABLE_STYLE}</a:tableStyleId></a:tblPr><a:tblGrid>${grid}</a:tblGrid>${written.join("")}</a:tbl>`;
    });
    caption.put(slide, box.height);
  }
  return slides.length;
}

/** The largest text that needs no more slides than readable text does. */
function bestPlan(table: Table, texts: CellTexts, room: Box): Plan {
  const widest = tableTextSize(table.needs, room.width, 2 * SIDE_MARGIN, SIZES);
  const cost = ({ slides, heights }: Plan): number => {
    const fits = slides.every((rows) => sum(rows.map((row) => heights.get(row) ?? 0)) <= room.height);
    return fits ? slides.length : Number.POSITIVE_INFINITY;
  };
  let best = planAt(widest, table, texts, room);
  for (const size of SIZES.filter((candidate) => candidate < widest)) {
    const overflows = cost(best) === Number.POSITIVE_INFINITY;
    if (cost(best) === 1 || (size < READABLE && !overflows)) break;
    const plan = planAt(size, table, texts, room);
    if (overflows || cost(plan) < cost(best)) best = plan;
  }
  return best;
}

function planAt(size: number, table: Table, texts: CellTexts, room: Box): Plan {
  const { rows } = table;
  const widths = columnWidths(table, room.width, size * LETTER_WIDTH, 2 * SIDE_MARGIN);
  const cellHeight = (cell: Cell): number => {
    const width = sum(widths.slice(cell.column, cell.column + cell.columnSpan)) - 2 * SIDE_MARGIN;
    return Math.max(textHeight(texts.get(cell) ?? [], size, width, 0) / cell.rowSpan, size * 1.22) + 2 * TOP_MARGIN;
  };
  const heights = new Map(rows.map((row) => [row, Math.max(...row.cells.map(cellHeight))]));
  const heightOf = (row: Row): number => heights.get(row) ?? 0;
  const [head, body] = [rows.filter((row) => row.head), rows.filter((row) => !row.head)];
  const shares = deal(body, heightOf, room.height - sum(head.map(heightOf)));
  return { size, widths, heights, slides: shares.length > 0 ? shares.map((share) => [...head, ...share]) : [head] };
}

/** A cell that spans into the next slide begins there again. */
function cellsXml(rows: Row[], index: number, texts: CellTexts, setting: TextSetting): string {
  const { head, cells } = rows[index] as Row;
  const margins = `marL="${emu(SIDE_MARGIN)}" marR="${emu(SIDE_MARGIN)}" marT="${emu(TOP_MARGIN)}" marB="${emu(TOP_MARGIN)}"`;
  const written = cells.map((cell, column) => {
    const [left, above] = [column > cell.column, rows[index - 1]?.cells[column] === cell];
    const down = cell.rowSpan > 1 ? rows.slice(index).filter((row) => row.cells[column] === cell).length : 1;
    const spans = [
      !above && down > 1 && ` rowSpan="${down}"`,
      !left && cell.columnSpan > 1 && ` gridSpan="${cell.columnSpan}"`,
      left && ' hMerge="1"',
      above && ' vMerge="1"',
    ];
    const text = paragraphsXml(left || above ? [] : (texts.get(cell) ?? []), setting);
    return `<a:tc${spans.filter(Boolean).join("")}><a:txBody><a:bodyPr/><a:lstStyle/>${text}</a:txBody><a:tcPr ${margins} anchor="${ANCHORS[cell.verticalAlign ?? "middle"]}">${bordersXml(cell)}${head ? fill("bg2") : ""}</a:tcPr></a:tc>`;
  });
  return written.join("");
}

/** The table's style draws every line, so those that a cell lacks are rubbed out. */
function bordersXml({ rules: { start, end, top, bottom } }: Cell): string {
  const sides = Object.entries({ lnL: start, lnR: end, lnT: top, lnB: bottom });
  return sides.map(([name, drawn]) => (drawn ? "" : `<a:${name} w="0"><a:noFill/></a:${name}>`)).join("");
}
