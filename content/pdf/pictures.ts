import { type Book, displaySize, type Picture, type ResourceFacts } from "../formats/index.ts";
import type { XmlElement } from "../xml/index.ts";
import type { Fonts } from "./fonts.ts";
import { examine, type RasterFacts } from "./raster.ts";
import { withBookFonts } from "./svg.ts";

/** Dots per inch of a picture that does not say, or that claims a screen's 72 or 96. */
const USUAL_DENSITY = 150;
/** A file that claims a very high density is still shown this wide, if it has the pixels for it. In points. */
const LEGIBLE_WIDTH = 234;

export interface UsedPicture {
  picture: Picture;
  /** What the typesetter needs for it, by path. */
  files: Record<string, () => string | Uint8Array>;
  places: XmlElement[];
}

/** Sizes the pictures, and keeps the list of those that the typesetter must be given. */
export class Pictures {
  /** By the name of the file in the Typst source. */
  readonly used = new Map<string, UsedPicture>();
  readonly #facts = new Map<Picture, RasterFacts>();

  constructor(
    private readonly book: Book,
    private readonly resources: Readonly<Record<string, ResourceFacts>>,
    private readonly fonts: Fonts,
    /** Why a picture cannot be read, by its name. */
    readonly unreadable: ReadonlyMap<string, string>,
  ) {}

  /** The name that the author knows. */
  nameOf(picture: Picture): string {
    return this.resources[picture.name]?.original_name ?? picture.name;
  }

  /**
   * The path by which the Typst source names a picture. Typst keeps every picture that it is given unpacked until the
   * end, gigabytes for a book of photographs, but not one that an SVG refers to. So a sound one goes in such a frame.
   */
  use(picture: Picture, img?: XmlElement): string {
    const file = `${Buffer.from(picture.name).toString("hex")}.${picture.extension}`;
    const path = `/pictures/${file}`;
    const { width, height } = picture;
    const size = `width="${width}" height="${height}"`;
    const frame = `<svg xmlns="http://www.w3.org/2000/svg" ${size}><image ${size} href="${file}"/></svg>`;
    const framed = this.#factsOf(picture).sound;
    const shown = framed ? `${path}.svg` : path;
    const read = picture.extension === "svg" ? () => withBookFonts(picture.read(), this.fonts) : picture.read;
    const files = { [path]: read, ...(framed && { [shown]: () => frame }) };
    const entry = this.used.get(shown) ?? { picture, files, places: [] };
    if (img) entry.places.push(img);
    this.used.set(shown, entry);
    return shown;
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
    const at = (density: number): number => (picture.width * 72) / density;
    const { density } = this.#factsOf(picture);
    return density < 100 ? at(USUAL_DENSITY) : Math.max(at(density), Math.min(at(USUAL_DENSITY), LEGIBLE_WIDTH));
  }

  #factsOf(picture: Picture): RasterFacts {
    const facts = this.#facts.get(picture) ?? examine(picture);
    this.#facts.set(picture, facts);
    return facts;
  }
}
