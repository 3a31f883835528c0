import { createHash } from "node:crypto";
import sharp, { type Sharp } from "sharp";

// The library takes 30 ms to set up a profile, anew for each picture, and a book may have thousands of small ones.
// So it converts a grid of inks once for each profile, and the pixels are looked up in that.

const STEP = 15;
const NODES = 255 / STEP + 1;
const STRIDES = [NODES ** 3 * 3, NODES ** 2 * 3, NODES * 3, 3];

const grids = new Map<string, Promise<Buffer>>();

/** A CMYK picture in sRGB, upright. Without a profile of its own it is taken to be made for a usual press. */
export async function fromCmyk(bytes: Buffer, profile: Buffer | undefined): Promise<Sharp> {
  const key = profile ? createHash("sha1").update(profile).digest("hex") : "";
  if (!grids.has(key)) grids.set(key, sharp(gridAsTiff(profile)).raw().toBuffer());
  const grid = await (grids.get(key) as Promise<Buffer>);
  const { data, info } = await sharp(bytes, { ignoreIcc: true, autoOrient: true })
    .pipelineColourspace("cmyk")
    .toColourspace("cmyk")
    .raw()
    .toBuffer({ resolveWithObject: true });
  return sharp(lookUp(data, grid), { raw: { width: info.width, height: info.height, channels: 3 } });
}

/** Mixes for each pixel the five nodes of the grid that enclose it. */
function lookUp(inks: Buffer, grid: Uint8Array): Uint8Array {
  const rgb = new Uint8Array((inks.length / 4) * 3);
  const order = new Int32Array(4);
  let [previous, red, green, blue] = [-1, 0, 0, 0];
  for (let from = 0, to = 0; from < inks.length; from += 4, to += 3) {
    const pixel = inks.readUInt32LE(from);
    if (pixel !== previous) {
      previous = pixel;
      let node = 0;
      for (let ink = 0; ink < 4; ink++) {
        const amount = inks[from + ink] as number;
        const below = Math.min((amount / STEP) | 0, NODES - 2);
        node += below * (STRIDES[ink] as number);
        // Sorted by how far each ink is past its node, the farthest first.
        const entry = (amount - below * STEP) * 4 + ink;
        let at = ink;
        for (; at > 0 && (order[at - 1] as number) < entry; at--) order[at] = order[at - 1] as number;
        order[at] = entry;
      }
      red = green = blue = STEP / 2;
      for (let at = 0, left = STEP; at <= 4; at++) {
        const entry = at < 4 ? (order[at] as number) : 0;
        const weight = left - (entry >> 2);
        red += weight * (grid[node] as number);
        green += weight * (grid[node + 1] as number);
        blue += weight * (grid[node + 2] as number);
        left = entry >> 2;
        node += STRIDES[entry & 3] as number;
      }
    }
    rgb[to] = red / STEP;
    rgb[to + 1] = green / STEP;
    rgb[to + 2] = blue / STEP;
  }
  return rgb;
}

/** The library takes bare pixels of four channels for RGBA, so they go to it in the simplest file that can hold CMYK. */
function gridAsTiff(profile: Buffer | undefined): Buffer {
  const pixels = Buffer.alloc(NODES ** 4 * 4).map(
    (_, at) => (Math.floor((at >> 2) / NODES ** (3 - (at & 3))) % NODES) * STEP,
  );
  const [short, long, bytes, start] = [3, 4, 7, 256];
  const tags = [
    [256, long, 1, NODES ** 2], // width
    [257, long, 1, NODES ** 2], // height
    [258, short, 1, 8], // bits of each ink
    [262, short, 1, 5], // separated into inks
    [273, long, 1, start], // where the pixels are
    [277, short, 1, 4], // inks
    [279, long, 1, pixels.length],
    ...(profile ? [[34675, bytes, profile.length, start + pixels.length]] : []),
  ];
  const head = Buffer.alloc(start);
  head.write("II*\0\x08", "latin1");
  head.writeUInt16LE(tags.length, 8);
  for (const [at, [tag = 0, type = 0, count = 0, value = 0]] of tags.entries()) {
    head.writeUInt16LE(tag, 10 + at * 12);
    head.writeUInt16LE(type, 12 + at * 12);
    head.writeUInt32LE(count, 14 + at * 12);
    head.writeUInt32LE(value, 18 + at * 12);
  }
  return Buffer.concat([head, pixels, ...(profile ? [profile] : [])]);
}
