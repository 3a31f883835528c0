import type { Book } from "../book.ts";
import { type Survey, surveyOf } from "./survey.ts";

/** Sets `width` and `height` on pictures, so that a page does not jump as they load. An author's own size is kept. */
export function addPictureSizes(book: Book, { pictures }: Survey = surveyOf(book)): void {
  for (const picture of pictures) {
    const src = picture.attr("src");
    const size = src === undefined ? undefined : book.pictureSize(src);
    if (!size || !(size.width > 0 && size.height > 0)) continue;
    const [width, height] = [picture.attr("width"), picture.attr("height")];
    if (width === undefined && height === undefined) {
      picture.setAttr("width", String(size.width)).setAttr("height", String(size.height));
    } else if (height === undefined) {
      picture.setAttr("height", scaled(width, size.height / size.width));
    } else if (width === undefined) {
      picture.setAttr("width", scaled(height, size.width / size.height));
    }
  }
  book.finder.forget();
}

/** Nothing for a length that is not in pixels, such as 50%. */
function scaled(length: string | undefined, ratio: number): string | undefined {
  const pixels = /^\s*(\d+(?:\.\d+)?)(?:px)?\s*$/.exec(length ?? "")?.[1];
  return pixels && String(Math.max(1, Math.round(Number(pixels) * ratio)));
}
