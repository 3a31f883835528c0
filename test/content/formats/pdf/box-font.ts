const shorts = (...values: number[]) => Buffer.from(values.flatMap((value) => [(value >> 8) & 255, value & 255]));
const longs = (...values: number[]) => shorts(...values.flatMap((value) => [value >>> 16, value]));
const zeros = (count: number) => Array(count).fill(0);

/** The least TrueType font that has these characters, each as a full-width triangle. */
export function boxFont(family: string, text: string) {
  const codes = [...new Set(text)].map((character) => character.codePointAt(0)).sort((a, b) => a - b);
  const count = codes.length + 1;
  const each = (make: (glyph: number) => Buffer, total = count) => Array.from({ length: total }, (_, at) => make(at));
  const glyph = [
    shorts(1, 100, 0, 900, 800, 2, 0),
    Buffer.from([1, 1, 1]),
    shorts(100, 400, 400, 0, 800, -800),
    Buffer.alloc(3),
  ];
  const outline = Buffer.concat(glyph);
  const names = [family, family.replaceAll(" ", "")].map((name) => Buffer.from(name, "utf16le").swap16());
  const groups = codes.map((code, at) => longs(code, code, at + 1));
  const tables = {
    cmap: [shorts(0, 1, 3, 10), longs(12), shorts(12, 0), longs(16 + 12 * codes.length, 0, codes.length), ...groups],
    glyf: each(() => outline),
    head: [longs(0x10000, 0, 0, 0x5f0f3cf5), shorts(0, 1000, ...zeros(8), 0, 0, 1000, 800, 0, 8, 2, 1, 0)],
    hhea: [longs(0x10000), shorts(880, -120, 0, 1000, 0, 0, 1000, 1, ...zeros(7), count)],
    hmtx: each(() => shorts(1000, 100)),
    loca: each((at) => longs(at * outline.length), count + 1),
    maxp: [longs(0x10000), shorts(count, 3, 1, ...zeros(11))],
    name: [
      shorts(0, 2, 30, 3, 1, 0x409, 1, names[0].length, 0, 3, 1, 0x409, 6, names[1].length, names[0].length),
      ...names,
    ],
  };
  const bodies = Object.values(tables).map((parts) => Buffer.concat(parts));
  let offset = 12 + 16 * bodies.length;
  const directory = Object.keys(tables).flatMap((tag, at) => {
    const entry = [Buffer.from(tag), longs(0, offset, bodies[at].length)];
    offset += bodies[at].length;
    return entry;
  });
  return Buffer.concat([longs(0x10000), shorts(bodies.length, 128, 3, 0), ...directory, ...bodies]);
}
