import { rulingOf, sum } from "../../../book/index.ts";
import { escapeAttribute } from "../../../xml/index.ts";
import { columnWidths, LETTER_WIDTH, tableTextSize, turnedLength } from "../flow/columns.ts";
import type { Block, Cell, NumberedEquation, Table } from "../flow/model.ts";
import { COLOURS } from "../ooxml/theme.ts";
import { line, shading, TABLE_TEXT_SIZE, twips } from "./styles.ts";

/** The place that blocks are set in. */
export interface Frame {
  /** In points. */
  width: number;
  /** Only where the text must be smaller than its style says. */
  textSize?: number | undefined;
  keepWithNext?: boolean;
  /** Whether this is the whole of a page that lies on its side. */
  onItsSide?: boolean;
}

export type WriteBlocks = (blocks: Block[], frame: Frame) => string;

const PADDING = 9;
const NUMBER_WIDTH = 48;
/** A table up to this many rows stays on one page, with its caption. */
const SHORT_TABLE = 12;

export function tableXml(table: Table, frame: Frame, captioned: boolean, write: WriteBlocks): string {
  const room = Math.max(frame.width - table.indent, 60);
  const size = tableTextSize(table.needs, room, PADDING, [TABLE_TEXT_SIZE, 9, 8, 7, 6]);
  const widths = columnWidths(table, room, size * LETTER_WIDTH, PADDING);
  const textSize = size < TABLE_TEXT_SIZE ? size : frame.textSize;
  const ruling = rulingOf(table.rows);
  const brief = table.rows.every(({ cells }) => cells.every(isBrief));
  const rows = table.rows.map(({ head, cells }, row) => {
    const keepWithNext =
      row === table.rows.length - 1 ? captioned : head || (brief && table.rows.length <= SHORT_TABLE);
    const written = [...new Set(cells)].map((cell) => {
      const width = sum(widths.slice(cell.column, cell.column + cell.columnSpan));
      const span = cell.columnSpan > 1 ? `<w:gridSpan w:val="${cell.columnSpan}"/>` : "";
      const merge = cell.rowSpan === 1 ? "" : cell.row === row ? '<w:vMerge w:val="restart"/>' : "<w:vMerge/>";
      const content = write(cell.row === row ? cell.blocks : [], { width: width - PADDING, textSize, keepWithNext });
      const look =
        (ruling === "some" ? bordersXml(cell) : "") +
        ((head && ruling !== "none") || cell.shaded ? shading(COLOURS.tint) : "") +
        (cell.turned ? '<w:textDirection w:val="btLr"/>' : "");
      const down = cell.verticalAlign ? `<w:vAlign w:val="${cell.verticalAlign.replace("middle", "center")}"/>` : "";
      return cellXml(width, span + merge + look + down, content);
    });
    // Word does not make a row higher for text that runs upwards.
    const height = Math.max(...cells.map((cell) => turnedLength(cell, size)));
    const properties =
      (cells.every(isBrief) ? "<w:cantSplit/>" : "") +
      (height ? `<w:trHeight w:val="${twips(height)}"/>` : "") +
      (head ? "<w:tblHeader/>" : "");
    return `<w:tr>${properties && `<w:trPr>${properties}</w:trPr>`}${written.join("")}</w:tr>`;
  });
  const headed = table.rows[0]?.head ?? false;
  const look = `<w:tblLook w:val="${headed ? "0620" : "0600"}"/>`;
  const description = table.description ? `<w:tblDescription w:val="${escapeAttribute(table.description)}"/>` : "";
  return frameXml(ruling === "all" ? "BookTable" : "TableNormal", table, widths, look + description, rows.join(""));
}

function bordersXml({ rules: { top, start, bottom, end } }: Cell): string {
  // In a table that runs from right to left, Word takes "left" for the right.
  const sides = Object.entries({ top, left: start, bottom, right: end });
  return `<w:tcBorders>${sides.map(([side, drawn]) => (drawn ? line(side, COLOURS.rule) : "")).join("")}</w:tcBorders>`;
}

function isBrief({ element }: Cell): boolean {
  return !element || element.text().length < 600;
}

/** Word has no place for a number beside a displayed equation but a table without lines. */
export function numberedXml(block: NumberedEquation, frame: Frame, write: WriteBlocks): string {
  const { indent, equation, number } = block;
  const widths = [Math.max(frame.width - indent - NUMBER_WIDTH, NUMBER_WIDTH), NUMBER_WIDTH];
  const cells = widths.map((width, column) =>
    cellXml(width, '<w:vAlign w:val="center"/>', write(column ? number : equation, { width: width - PADDING })),
  );
  return frameXml("TableNormal", block, widths, '<w:tblLook w:val="0600"/>', `<w:tr>${cells.join("")}</w:tr>`);
}

function frameXml(
  style: string,
  { indent, direction }: Table | NumberedEquation,
  widths: number[],
  more: string,
  rows: string,
): string {
  const size = `<w:tblW w:w="${sum(widths.map(twips))}" w:type="dxa"/><w:tblInd w:w="${twips(indent)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>`;
  const grid = widths.map((width) => `<w:gridCol w:w="${twips(width)}"/>`).join("");
  return `<w:tbl><w:tblPr><w:tblStyle w:val="${style}"/>${direction === "rtl" ? "<w:bidiVisual/>" : ""}${size}${more}</w:tblPr><w:tblGrid>${grid}</w:tblGrid>${rows}</w:tbl>`;
}

function cellXml(width: number, properties: string, content: string): string {
  const paragraphs = content || '<w:p><w:pPr><w:pStyle w:val="TableText"/></w:pPr></w:p>';
  return `<w:tc><w:tcPr><w:tcW w:w="${twips(width)}" w:type="dxa"/>${properties}</w:tcPr>${paragraphs}</w:tc>`;
}
