import sharp from "sharp";
import { expect, test } from "vitest";
import { preparePicture } from "../../../content/book/prepare/index.ts";
import { describeResource } from "../../../content/source/resources/sidecar.ts";

const prepare = (bytes) => preparePicture(describeResource("picture", bytes), bytes);
const pixelsOf = (bytes) => sharp(bytes, { autoOrient: true }).raw().toBuffer();
const farthest = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);

/** Colours that change slowly, so that JPEG keeps them. */
function ramp(width = 96, height = 64) {
  const pixels = Buffer.alloc(width * height * 3).map((_, at) => {
    const [x, y] = [(Math.floor(at / 3) % width) / width, Math.floor(at / 3 / width) / height];
    return 255 * [x, y, 1 - x * y][at % 3];
  });
  return sharp(pixels, { raw: { width, height, channels: 3 } });
}

const XMP = `<x:xmpmeta xmlns:x="adobe:ns:meta/">${"Secret place. ".repeat(500)}</x:xmpmeta>`;

test.each([
  ["jpeg", {}],
  ["jpeg", { progressive: true }],
  ["png", {}],
])("a %s %j loses its metadata, and keeps every pixel", async (format, options) => {
  const bytes = await ramp().withXmp(XMP).withIccProfile("srgb").toFormat(format, options).toBuffer();
  const { screen, paper } = (await prepare(Buffer.concat([bytes, Buffer.from("A film")]))).renditions;
  expect(paper).toBe(screen);
  expect(screen.data.toString("latin1")).not.toMatch(/Secret|A film/);
  expect(await sharp(screen.data).metadata()).toMatchObject({ format, hasProfile: false });
  expect(farthest(await pixelsOf(screen.data), await pixelsOf(bytes))).toBe(0);
});

test.each([
  ["CMYK", (image) => image.toColourspace("cmyk")],
  ["CMYK with a profile", (image) => image.withIccProfile("cmyk")],
  ["Display P3", (image) => image.withIccProfile("p3")],
  ["a turned photograph", (image) => image.withMetadata({ orientation: 6 })],
])("%s becomes upright sRGB that looks the same", async (_, change) => {
  const bytes = await change(ramp()).jpeg({ quality: 100, chromaSubsampling: "4:4:4" }).toBuffer();
  const { data } = (await prepare(bytes)).renditions.screen;
  const { space, hasProfile, orientation } = await sharp(data).metadata();
  expect([space, hasProfile, orientation]).toEqual(["srgb", false, undefined]);
  const [shown, wanted] = [await pixelsOf(data), await pixelsOf(bytes)];
  expect(shown.reduce((sum, value, at) => sum + Math.abs(value - wanted[at]), 0) / shown.length).toBeLessThan(2);
});

test("a huge picture is made smaller for screens than for paper", async () => {
  const { screen, paper } = (await prepare(await ramp(5000, 100).jpeg({ quality: 100 }).toBuffer())).renditions;
  expect([screen.width, paper.width]).toEqual([2400, 3600]);
});

test("a picture that needs nothing, and one that is cut off, are left as they are", async () => {
  const bytes = await ramp().jpeg().toBuffer();
  const cmyk = await ramp().toColourspace("cmyk").jpeg().toBuffer();
  for (const each of [bytes, cmyk.subarray(0, -200)]) expect((await prepare(each)).renditions.screen).toBeUndefined();
});
