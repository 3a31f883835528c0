import type { Picture } from "../../../book/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import type { Paragraph } from "../flow/model.ts";
import type { Caption } from "./captions.ts";
import type { Deck } from "./deck.ts";
import { textHeight } from "./fitting.ts";
import type { Box } from "./layouts.ts";

/** A picture, and the words under it alone. */
export interface Panel {
  img: XmlElement;
  label: Paragraph[];
}

const MAX_PANELS = 6;
const GAP = 14;
const LABEL_SIZE = 14;
/** Points for a pixel. Any larger, and a picture only shows its pixels. */
const MAX_ENLARGEMENT = 1.5;

/** Returns how many slides the pictures took. */
export function addPictures(deck: Deck, title: string, panels: Panel[], caption: Caption, firstTurn = 0): number {
  const count = Math.ceil(panels.length / MAX_PANELS);
  for (let turn = 0; turn < count; turn++) {
    const share = panels.slice(turn * MAX_PANELS, (turn + 1) * MAX_PANELS);
    const slide = deck.slide(caption.layout, title, firstTurn + turn);
    const places = arrange(
      share.map(({ img, label }) => ({ picture: deck.book.pictureOf(img), label })),
      caption.room,
    );
    for (const [index, { img, label }] of share.entries()) {
      const { picture, below } = places[index] as Place;
      const alt = img.attr("alt")?.replace(/\s+/g, " ").trim() ?? "";
      slide.picture(deck.book.pictureOf(img), alt, picture);
      if (alt) slide.notes.push(alt);
      if (label.length > 0)
        slide.textBox(
          label.map((paragraph) => ({ ...paragraph, align: "center" })),
          LABEL_SIZE,
          below,
        );
    }
    caption.put(slide);
  }
  return count;
}

interface Place {
  picture: Box;
  below: Box;
}

/** Tries each number of columns, and takes the one that shows the pictures largest. */
function arrange(panels: { picture: Picture; label: Paragraph[] }[], room: Box): Place[] {
  const grids = panels.map((_, fewer) => {
    const columns = panels.length - fewer;
    const rows = Math.ceil(panels.length / columns);
    const [width, height] = [(room.width + GAP) / columns - GAP, (room.height + GAP) / rows - GAP];
    return panels.map(({ picture, label }, index) => {
      const cell = {
        x: room.x + (index % columns) * (width + GAP),
        y: room.y + Math.floor(index / columns) * (height + GAP),
        width,
        height,
      };
      return place(picture, label.length > 0 ? textHeight(label, LABEL_SIZE, width) + 4 : 0, cell);
    });
  });
  const area = (places: Place[]): number => Math.min(...places.map(({ picture }) => picture.width * picture.height));
  return grids.reduce((best, grid) => (area(grid) > area(best) ? grid : best));
}

function place(picture: Picture, labelHeight: number, cell: Box): Place {
  const [wide, high] = picture.width > 0 ? [picture.width, picture.height] : [800, 600];
  const most = picture.extension === "svg" ? Number.POSITIVE_INFINITY : MAX_ENLARGEMENT;
  const scale = Math.min(cell.width / wide, Math.max(cell.height - labelHeight, 10) / high, most);
  const [width, height] = [wide * scale, high * scale];
  const y = cell.y + Math.max(cell.height - labelHeight - height, 0) / 2;
  return {
    picture: { x: cell.x + (cell.width - width) / 2, y, width, height },
    below: { ...cell, y: y + height + 4, height: labelHeight },
  };
}
