import { crc32 } from "node:zlib";
import type { Picture } from "./pictures.ts";

export interface RasterFacts {
  /** Dots per inch, or 0 if the file does not say. */
  density: number;
  /** Whether it says that it must be turned or mirrored. */
  turned?: boolean;
  /** A whole JPEG or PNG that needs no turning, so that it can go into the PDF without Typst looking at it. */
  sound: boolean;
}

export function examine(picture: Picture): RasterFacts {
  if (picture.extension !== "jpg" && picture.extension !== "png") return { density: 0, sound: false };
  const data = picture.read();
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const facts = picture.extension === "jpg" ? examineJpeg(bytes) : examinePng(bytes);
  return { ...facts, sound: facts.sound && picture.width > 0 };
}

function examineJpeg(bytes: Buffer): RasterFacts {
  let [density, hasFrame, turned] = [0, false, false];
  for (let at = 2; at + 4 <= bytes.length && bytes[at] === 0xff; at += 2 + bytes.readUInt16BE(at + 2)) {
    const marker = bytes.readUInt8(at + 1);
    const segment = bytes.subarray(at + 4, at + 2 + bytes.readUInt16BE(at + 2));
    const name = segment.toString("latin1", 0, 4);
    if (name === "JFIF" && segment.length >= 10)
      density = segment.readUInt16BE(8) * ([0, 1, 2.54][segment.readUInt8(7)] ?? 0);
    if (name === "Exif") turned ||= isTurned(segment);
    // Baseline and progressive frames of 8 bits, in grey or colour.
    if (marker >= 0xc0 && marker <= 0xc2) hasFrame = segment[0] === 8 && (segment[5] === 1 || segment[5] === 3);
    if (marker === 0xda)
      return { density, turned, sound: hasFrame && !turned && bytes.includes("\xff\xd9", at, "latin1") };
  }
  return { density, sound: false };
}

/** Whether Exif data has an orientation other than upright, in either byte order. */
function isTurned(exif: Buffer): boolean {
  return ["011200030000000100", "1201030001000000"].some((entry) => {
    const at = exif.indexOf(entry, 0, "hex");
    return at >= 0 && exif[at + entry.length / 2] !== 1;
  });
}

function examinePng(bytes: Buffer): RasterFacts {
  let [density, hasPixels] = [0, false];
  for (let at = 8; at + 12 <= bytes.length; ) {
    const end = at + 8 + bytes.readUInt32BE(at);
    if (end + 4 > bytes.length || crc32(bytes.subarray(at + 4, end)) !== bytes.readUInt32BE(end)) break;
    const name = bytes.toString("latin1", at + 4, at + 8);
    if (name === "pHYs" && bytes[at + 16] === 1) density = bytes.readUInt32BE(at + 8) * 0.0254;
    if (name === "eXIf" && isTurned(bytes.subarray(at, end))) return { density, turned: true, sound: false };
    if (name === "IEND") return { density, sound: hasPixels };
    hasPixels ||= name === "IDAT";
    at = end + 4;
  }
  return { density, sound: false };
}
