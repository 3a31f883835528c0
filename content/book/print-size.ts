import type { XmlElement } from "../xml/index.ts";
import { displaySize, type Picture } from "./pictures.ts";
import { examine } from "./raster.ts";

/** Dots per inch of a picture that does not say, or that claims a screen's 72 or 96. */
const USUAL_DENSITY = 150;
/** A file that claims a very high density is still shown this wide, if it has the pixels for it. In points. */
const LEGIBLE_WIDTH = 234;

interface Size {
  width: number;
  height: number;
}

const naturalWidths = new WeakMap<Picture, number>();

/** The size of an `img` on paper, in points: what its author asked for, else what its file says, within `room`. */
export function printSize(img: XmlElement, picture: Picture, room: Size): Size {
  // A width that equals the pixels was measured from the file, and is no wish of the author's.
  const asked = img.attr("width") ? Number(img.attr("width")) !== picture.width : img.attr("height");
  if (asked || img.attr("data-print-width") || !picture.width) return displaySize(img, picture, room);
  const natural = naturalWidths.get(picture) ?? naturalWidth(picture);
  naturalWidths.set(picture, natural);
  const ratio = picture.height / picture.width;
  const width = Math.min(natural, room.width, room.height / ratio);
  return { width, height: width * ratio };
}

function naturalWidth(picture: Picture): number {
  if (picture.extension === "svg") return picture.width * 0.75;
  const at = (density: number): number => (picture.width * 72) / density;
  const { density } = picture.prepared ?? examine(picture);
  return density < 100 ? at(USUAL_DENSITY) : Math.max(at(density), Math.min(at(USUAL_DENSITY), LEGIBLE_WIDTH));
}
