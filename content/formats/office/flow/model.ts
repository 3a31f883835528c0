import type { Alignment, Direction, Emphasis, GridCell, ListStyle, Tone } from "../../../book/index.ts";
import type { XmlElement } from "../../../xml/index.ts";

// Word and PowerPoint know no nesting but tables: a text is a row of paragraphs, and a paragraph a row of runs.

export interface Marks extends Emphasis {
  /** `#id`, or a whole address. */
  href?: string;
}

export type Inline =
  | { kind: "text"; text: string; marks: Marks }
  | { kind: "break" | "tab" }
  | { kind: "math"; math: XmlElement; marks: Marks }
  | { kind: "picture"; img: XmlElement; marks: Marks }
  | { kind: "footnote"; blocks: Block[] }
  | { kind: "anchor"; name: string };

export type Role =
  | "body"
  | "part-title"
  | "heading"
  | "note-heading"
  | "example-heading"
  | "minor-heading"
  | "box-end"
  | "rule"
  | "label"
  | "figure"
  | "caption"
  | "equation"
  | "code"
  | "quote"
  | "sample"
  | "annotated"
  | "annotation"
  | "citation"
  | "term"
  | "index-entry"
  | "cell"
  | "head-cell"
  | "footnote";

export interface List extends ListStyle {
  /** How many lists it lies in. */
  depth: number;
}

/** Whether Office can count a list's items by itself. It has no negative numbers, and after "z" it counts "aa", "bb". */
export function isCountable({ numbering, markers }: List): boolean {
  const most = /a/i.test(numbering?.numerals ?? "") ? 26 : 3999;
  return (
    !!numbering &&
    numbering.start > 0 &&
    numbering.start + markers.size - 1 <= most &&
    [...markers.values()].every(Boolean)
  );
}

export interface Paragraph {
  kind: "paragraph";
  role: Role;
  /** Of a heading, from 1. */
  level: number;
  /** In points, like `hanging`, which is how far the first line begins further left. */
  indent: number;
  hanging: number;
  /** `start` is the side on which its lines begin. */
  align: Alignment | "start" | undefined;
  direction?: Direction;
  /** The list of which this paragraph begins an item. */
  list?: List;
  /** The mark of that item. */
  marker?: string;
  keepWithNext?: boolean;
  /** In a cell whose text is aligned at a character: how many digits wide the gap after it is. */
  tail?: number | undefined;
  /** Of the note that this heads. */
  tone?: Tone | undefined;
  inlines: Inline[];
}

export interface Cell extends GridCell {
  blocks: Block[];
}

/** What a column needs, in characters: to break no word, and to break no line. */
export interface ColumnNeed {
  least: number;
  most: number;
}

export interface Table {
  kind: "table";
  /** Nothing for a band of a wider table. */
  element: XmlElement | undefined;
  direction: Direction;
  indent: number;
  description: string | undefined;
  needs: ColumnNeed[];
  /** As in a grid, a cell that spans stands in each place that it covers. */
  rows: { head: boolean; cells: Cell[] }[];
}

/** An equation with its number beside it. */
export interface NumberedEquation {
  kind: "numbered";
  direction: Direction;
  indent: number;
  equation: Block[];
  number: Block[];
}

export type Block = Paragraph | Table | NumberedEquation;

/** All the paragraphs, also those in tables. */
export function paragraphsOf(blocks: readonly Block[]): Paragraph[] {
  return blocks.flatMap((block) => {
    if (block.kind === "paragraph") return [block];
    if (block.kind === "numbered") return paragraphsOf([...block.equation, ...block.number]);
    return [...new Set(block.rows.flatMap((row) => row.cells))].flatMap((cell) => paragraphsOf(cell.blocks));
  });
}

/** Word refuses a file with a table of more columns. */
const MAX_COLUMNS = 63;
const BAND = 16;

/** The table itself, or if it has too many columns, several narrower ones that show it from left to right. */
export function bandsOf(table: Table): Table[] {
  if (table.needs.length <= MAX_COLUMNS) return [table];
  return Array.from({ length: Math.ceil(table.needs.length / BAND) }, (_, band) => {
    const [from, to] = [band * BAND, (band + 1) * BAND];
    const parts = new Map<Cell, Cell>();
    const partOf = (cell: Cell): Cell => {
      const start = Math.max(cell.column, from);
      const columnSpan = Math.min(cell.column + cell.columnSpan, to) - start;
      const part = parts.get(cell) ?? {
        ...cell,
        column: start - from,
        columnSpan,
        blocks: start === cell.column ? cell.blocks : [],
      };
      parts.set(cell, part);
      return part;
    };
    const rows = table.rows.map(({ head, cells }) => ({ head, cells: cells.slice(from, to).map(partOf) }));
    return { ...table, element: undefined, needs: table.needs.slice(from, to), rows };
  });
}
