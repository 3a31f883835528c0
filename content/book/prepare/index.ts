import sharp from "sharp";
import type { PictureUse } from "../../../schemas/hand-offs/pictures.ts";
import { describePicture, type ResourceFacts } from "../pictures.ts";
import { examine } from "../raster.ts";
import { fromCmyk } from "./cmyk.ts";
import { type Bare, bareJpeg, barePng } from "./metadata.ts";

/** The most pixels across that a use can show: a wide screen zoomed in, and 12 inches at 300 dpi. */
const WIDEST: Record<PictureUse, number> = { screen: 2400, paper: 3600 };
/** A picture that is only this much too wide is not worth coding again. */
const TOLERANCE = 1.25;
/** Colours are kept for every pixel, since most of these pictures are diagrams with coloured type. */
const JPEG = { quality: 85, chromaSubsampling: "4:4:4" };

export interface Rendition {
  mime_type: string;
  width: number;
  height: number;
  data: Buffer;
}

export interface PreparedPicture {
  /** Dots per inch of the original, or 0 if it does not say. */
  density: number;
  /** A use that has none takes the original. Two uses may share one. */
  renditions: Partial<Record<PictureUse, Rendition>>;
}

export const isPreparable = ({ mime_type }: ResourceFacts): boolean => /^image\/(jpeg|png|tiff)$/.test(mime_type);

/**
 * Makes a picture upright, in sRGB, without metadata, and no larger than each use can show. Its pixels are coded anew
 * only where that takes it. A damaged one is left as it is, for the formats to warn of.
 */
export async function preparePicture(facts: ResourceFacts, bytes: Buffer): Promise<PreparedPicture> {
  const picture = describePicture("", facts, () => bytes);
  const { type, width, height } = picture;
  const { density, turned } = examine(picture);
  const bare = type === "image/jpeg" ? bareJpeg(bytes) : type === "image/png" ? barePng(bytes) : undefined;
  if (!width || (!bare && type !== "image/tiff")) return { density, renditions: {} };
  const render = async (across: number): Promise<Rendition | undefined> => {
    if (bare && across === width && !turned && isSrgb(bare))
      return bare.bytes.length < bytes.length ? { mime_type: type, width, height, data: bare.bytes } : undefined;
    const image = bare?.inks === 4 ? await fromCmyk(bytes, bare.profile) : sharp(bytes, { autoOrient: true });
    if (across < width) image.resize(across);
    const coded = type === "image/jpeg" ? image.jpeg(JPEG) : image.png();
    const { data, info } = await coded.toBuffer({ resolveWithObject: true });
    // A drawing of few colours can grow as it is made smaller.
    if (bare && across < width && data.length > bare.bytes.length && !turned && isSrgb(bare)) return render(width);
    return { mime_type: `image/${info.format}`, width: info.width, height: info.height, data };
  };
  const fitted = (use: PictureUse): number => (width > WIDEST[use] * TOLERANCE ? WIDEST[use] : width);
  try {
    const screen = await render(fitted("screen"));
    const paper = fitted("paper") === fitted("screen") ? screen : await render(fitted("paper"));
    return { density, renditions: { screen, paper } };
  } catch {
    return { density, renditions: {} };
  }
}

/** Whether it looks the same without its profile. A profile names itself in ASCII or in UTF-16. */
function isSrgb({ inks, profile }: Bare): boolean {
  if (inks === 4) return false;
  return inks === 1 || !profile || /sRGB|s\0R\0G\0B/.test(profile.toString("latin1"));
}
