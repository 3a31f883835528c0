import { type PrintBook, sum } from "../../../book/index.ts";
import { printSize } from "../../../book/print-size.ts";
import type { XmlElement } from "../../../xml/index.ts";
import type { Block, Cell, Inline, Paragraph, Table } from "../flow/model.ts";
import type { Sorter } from "./exhibits.ts";

/** A slide's cell holds only text. So a picture or a table in it, and any text after those, is laid over it. */
export type Layer = { text: Paragraph[] } | { img: XmlElement } | { table: Table };

export type CellLayers = ReadonlyMap<Cell, Layer[]>;

/** The content of each cell of these tables and of those in them, from top to bottom. */
export function layersOf(tables: Table[], sorter: Sorter, layers = new Map<Cell, Layer[]>()): CellLayers {
  for (const cell of new Set(tables.flatMap(({ rows }) => rows.flatMap((row) => row.cells)))) {
    const own: Layer[] = [];
    const addText = (blocks: Block[]): void => {
      const [text, last] = [sorter.text(blocks, true), own.at(-1)];
      if (last && "text" in last) last.text.push(...text);
      else if (text.length > 0) own.push({ text });
    };
    for (const block of cell.blocks) {
      if (block.kind === "table") {
        own.push({ table: block });
        layersOf([block], sorter, layers);
      } else if (block.kind === "numbered") addText([block]);
      else for (const part of cutAtPictures(block)) "img" in part ? own.push(part) : addText([part]);
    }
    layers.set(cell, own);
  }
  return layers;
}

function cutAtPictures(paragraph: Paragraph): (Paragraph | { img: XmlElement })[] {
  const parts: (Paragraph | { img: XmlElement })[] = [{ ...paragraph, inlines: [] }];
  for (const inline of paragraph.inlines) {
    if (inline.kind === "picture")
      parts.push({ img: inline.img }, { ...paragraph, list: undefined, hanging: 0, inlines: [] });
    else (parts.at(-1) as Paragraph).inlines.push(inline);
  }
  const says = (inline: Inline): boolean =>
    inline.kind === "text" ? inline.text.trim() !== "" : inline.kind !== "break";
  return parts.filter((part) => "img" in part || part.list || part.inlines.some(says));
}

/** The text that the cell itself holds. */
export function ownText([first]: Layer[] = []): Paragraph[] {
  return first && "text" in first ? first.text : [];
}

/** In points. A picture was drawn to stand beside type of 10 points, and grows with the type. */
export function pictureSize(img: XmlElement, book: PrintBook, size: number, room: { width: number; height: number }) {
  const scale = size / 10;
  const { width, height } = printSize(img, book.pictureOf(img), {
    width: room.width / scale,
    height: room.height / scale,
  });
  return { width: width * scale, height: height * scale };
}

/** The table, with columns that wish to be as wide as their pictures. */
export function withRoomForPictures(table: Table, layers: CellLayers, book: PrintBook, letter: number): Table {
  const needs = table.needs.map((need) => ({ ...need }));
  for (const cell of new Set(table.rows.flatMap(({ cells }) => cells))) {
    const spanned = needs.slice(cell.column, cell.column + cell.columnSpan);
    for (const layer of layers.get(cell) ?? []) {
      if (!("img" in layer)) continue;
      const letters = pictureSize(layer.img, book, 10, { width: 450, height: 300 }).width / (10 * letter);
      const lack = Math.max(0, letters - sum(spanned.map(({ most }) => most))) / spanned.length;
      for (const need of spanned)
        Object.assign(need, {
          most: need.most + lack,
          least: Math.max(need.least, Math.min(letters / spanned.length, 40)),
        });
    }
  }
  return { ...table, needs };
}
