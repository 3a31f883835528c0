import type { Picture, PrintBook, ResourceFacts } from "../../book/index.ts";
import { barePng } from "../../book/prepare/metadata.ts";
import { printSize } from "../../book/print-size.ts";
import { examine } from "../../book/raster.ts";
import type { XmlElement } from "../../xml/index.ts";
import type { Fonts } from "./fonts.ts";
import { withBookFonts } from "./svg.ts";
import type { Files } from "./typesetter.ts";

export interface UsedPicture {
  picture: Picture;
  /** By which the Typst source names it. */
  path: string;
  /** What the typesetter needs for it, by path. */
  files: Record<string, () => string | Uint8Array>;
  places: XmlElement[];
}

export const filesOf = ({ files }: UsedPicture): Files => Object.entries(files).map(([path, read]) => [path, read()]);

/** Sizes the pictures, and keeps the list of those that the typesetter must be given. */
export class Pictures {
  /** By the name of the file in the Typst source. */
  readonly used = new Map<string, UsedPicture>();

  constructor(
    private readonly book: PrintBook,
    private readonly resources: Readonly<Record<string, ResourceFacts>>,
    private readonly fonts: Fonts,
    /** Why a picture cannot be read, by its name. */
    readonly unreadable: ReadonlyMap<string, string>,
  ) {}

  /** The dots per inch of each `img` as it is printed. */
  readonly densities = new Map<XmlElement, number>();

  /** `width` is in points. A drawing has no pixels to run out of. */
  noteSize(img: XmlElement, picture: Picture, width: number): void {
    if (picture.extension !== "svg" && picture.width > 0) this.densities.set(img, (picture.width * 72) / width);
  }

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
    const framed = examine(picture).sound;
    const shown = framed ? `${path}.svg` : path;
    const read = (): string | Uint8Array => {
      const bytes = picture.read();
      if (picture.extension === "svg") return withBookFonts(bytes, this.fonts);
      // Typst gives up at a damaged comment or colour profile, which browsers pass over.
      return (picture.extension === "png" && !examine(picture).turned && barePng(Buffer.from(bytes))?.bytes) || bytes;
    };
    const files = { [path]: read, ...(framed && { [shown]: () => frame }) };
    const entry = this.used.get(shown) ?? { picture, path: shown, files, places: [] };
    if (img) entry.places.push(img);
    this.used.set(shown, entry);
    return shown;
  }

  /** In points. */
  sizeOf(img: XmlElement, room: { width: number; height: number }): { width: number; height: number } {
    return printSize(img, this.book.pictureOf(img), room);
  }
}
