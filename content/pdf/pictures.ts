import { type Book, displaySize, type Picture, type ResourceFacts } from "../formats/index.ts";
import type { XmlElement } from "../xml/index.ts";

/** Dots per inch of a picture that does not say, or that claims a screen's 72 or 96. */
const USUAL_DENSITY = 150;
/** A file that claims a very high density is still shown this wide, if it has the pixels for it. In points. */
const LEGIBLE_WIDTH = 234;

/** Sizes the pictures, and keeps the list of those that the typesetter must be given. */
export class Pictures {
  /** By the name of the file in the Typst source. */
  readonly used = new Map<string, { picture: Picture; places: XmlElement[] }>();
  readonly #widths = new Map<Picture, number>();

  constructor(
    private readonly book: Book,
    private readonly resources: Readonly<Record<string, ResourceFacts>>,
    /** Why a picture cannot be read, by its name. */
    readonly unreadable: ReadonlyMap<string, string>,
  ) {}

  /** The name that the author knows. */
  nameOf(picture: Picture): string {
    return this.resources[picture.name]?.original_name ?? picture.name;
  }

  /** The path by which the Typst source names a picture. */
  use(picture: Picture, img?: XmlElement): string {
    const path = `/pictures/${Buffer.from(picture.name).toString("hex")}.${picture.extension}`;
    const entry = this.used.get(path) ?? { picture, places: [] };
    if (img) entry.places.push(img);
    this.used.set(path, entry);
    return path;
  }

  /** In points. */
  sizeOf(img: XmlElement, room: { width: number; height: number }): { width: number; height: number } {
    const picture = this.book.pictureOf(img);
    // A width that equals the pixels was measured from the file, and is no wish of the author's.
    const asked = img.attr("width") ? Number(img.attr("width")) !== picture.width : img.attr("height");
    if (asked || img.attr("data-print-width") || !picture.width) return displaySize(img, picture, room);
    const ratio = picture.height / picture.width;
    const width = Math.min(this.#naturalWidth(picture), room.width, room.height / ratio);
    return { width, height: width * ratio };
  }

  #naturalWidth(picture: Picture): number {
    if (picture.extension === "svg") return picture.width * 0.75;
    let width = this.#widths.get(picture);
    if (width === undefined) {
      const at = (density: number): number => (picture.width * 72) / density;
      const density = densityOf(picture);
      width = density < 100 ? at(USUAL_DENSITY) : Math.max(at(density), Math.min(at(USUAL_DENSITY), LEGIBLE_WIDTH));
      this.#widths.set(picture, width);
    }
    return width;
  }
}

/** The dots per inch in a JPEG's JFIF header or a PNG's pHYs chunk, or 0. */
function densityOf(picture: Picture): number {
  const data = picture.read();
  const head = Buffer.from(data.buffer, data.byteOffset, Math.min(data.length, 16384));
  if (head.length > 18 && head.toString("latin1", 6, 10) === "JFIF") {
    return head.readUInt16BE(14) * ([0, 1, 2.54][head.readUInt8(13)] ?? 0);
  }
  const chunk = picture.extension === "png" ? head.indexOf("\0\0\0\tpHYs") : -1;
  return chunk > 0 && head[chunk + 16] === 1 ? head.readUInt32BE(chunk + 8) * 0.0254 : 0;
}
