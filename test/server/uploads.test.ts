import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";
import { pack } from "tar-stream";
import { expect, test } from "vitest";
import { bookAround } from "../../content/tools/authoring/single-page.ts";
import { parseUrlEncoded } from "../../server/http/forms.ts";
import { unpack } from "../../server/uploads/unpack.ts";
import { BlobCache } from "../../store/blob-cache.ts";
import { UsageError } from "../../support/errors.ts";
import { page } from "../support/books.ts";
import { listFiles, tempFolder } from "../support/folders.ts";

const LIMITS = { unpackedMb: 1, files: 10 };
const text = strToU8("text");
const zip = (files) => Buffer.from(zipSync(files));

function tar(...entries) {
  const archive = pack();
  for (const [header, data] of entries) archive.entry(header, data ?? "");
  archive.finalize();
  return buffer(archive);
}

/** A zip file that states a smaller size than its entry has. */
function understated() {
  const data = zip({ big: new Uint8Array(3_000_000) });
  data.writeUInt32LE(10, data.indexOf("PK\x01\x02") + 24);
  return data;
}

test("zip, tar and tar.gz give the same files, without what tools leave beside them", async () => {
  const names = ["./book/fig 3 – é.svg", "book/.git/config", "__MACOSX/book/._a", "book/.DS_Store"];
  const plain = await tar([{ name: "book/", type: "directory" }], ...names.map((name) => [{ name }, "text"]));
  const windows = zip(Object.fromEntries(names.map((name) => [name.replaceAll("/", "\\"), text])));
  for (const data of [plain, gzipSync(plain), windows]) {
    const cache = new BlobCache(tempFolder());
    const files = await unpack(data, cache, LIMITS);
    expect([...files].map(([path, { hash, size }]) => [path, size, cache.has(hash)])).toEqual([
      ["book/fig 3 – é.svg", 4, true],
    ]);
  }
});

test.for([
  ["a path that climbs", () => zip({ ok: text, "a/../../b": text }), "leads out"],
  ["a path that climbs on Windows", () => zip({ "..\\b": text }), "leads out"],
  ["an absolute path", () => tar([{ name: "/b" }, "text"]), "leads out"],
  ["a symbolic link", () => tar([{ name: "a", type: "symlink", linkname: ".." }]), "is a link"],
  ["a hard link", () => tar([{ name: "a", type: "link", linkname: "b" }]), "is a link"],
  ["a symbolic link in a zip", () => zip({ a: [text, { os: 3, attrs: 0o120777 << 16 }] }), "is a link"],
  ["a line break in a name", () => zip({ "a\nb": text }), "cannot name a file"],
  ["a file that is also a folder", () => zip({ a: text, "a/b": text }), "as a file and as a folder"],
  ["a bomb", () => zip({ a: new Uint8Array(3_000_000) }), "unpacks to more than 1 MB"],
  ["a bomb that hides its size", understated, "cannot be read"],
  [
    "a bomb of padding",
    async () => gzipSync(Buffer.concat([await tar([{ name: "a" }, "text"]), Buffer.alloc(5_000_000)])),
    "far more",
  ],
  [
    "too many entries",
    () => zip(Object.fromEntries(Array.from({ length: 11 }, (_, at) => [at, text]))),
    "more than 10 entries",
  ],
  ["a zip that is cut short", () => zip({ a: text }).subarray(0, 40), "cannot be read"],
  [
    "a tar that is cut short",
    async () => gzipSync((await tar([{ name: "a" }, "text".repeat(500)])).subarray(0, 900)),
    "cannot be read",
  ],
])("refuses %s, and keeps nothing", async ([, make, reason]) => {
  const folder = tempFolder();
  const error = await unpack(await make(), new BlobCache(folder), LIMITS).catch((thrown) => thrown);
  expect([error instanceof UsageError, error.message]).toEqual([true, expect.stringContaining(reason)]);
  expect(listFiles(folder)).toEqual([]);
});

test("a small archive cannot unpack to the whole limit", async () => {
  const data = zip({ a: text });
  data.writeUInt32LE(60 * 2 ** 20, data.indexOf("PK\x01\x02") + 24);
  await expect(unpack(data, new BlobCache(tempFolder()), { ...LIMITS, unpackedMb: 4096 })).rejects.toThrow(
    "more than 50 MB",
  );
});

test("a page becomes a book with its title, in any encoding, and stays as it is", () => {
  const cnxml = page("m7", "<para id='p'>Ça va.</para>", { title: "Salt &amp; Pepper" });
  const utf16 = Buffer.from(`\ufeff${cnxml}`, "utf16le");
  const files = bookAround(utf16);
  expect(files.get("modules/m7/index.cnxml")).toBe(utf16);
  expect(files.get("collections/page.collection.xml")).toBe(
    bookAround(Buffer.from(cnxml)).get("collections/page.collection.xml"),
  );
  expect(files.get("collections/page.collection.xml")).toContain(">Salt &amp; Pepper<");
  expect([...bookAround(Buffer.from(cnxml.replace(">m7<", ">../x<"))).keys()]).toContain("modules/m1/index.cnxml");
  expect(() => bookAround(Buffer.from("<html/>"))).toThrow("its root is <html>");
});

test("a URL-encoded field may hold any bytes", () => {
  const form = parseUrlEncoded(Buffer.from("a=%00%FF+%zz%&empty=&b=%C3%A9"));
  expect([form.bytes("a"), form.text("empty"), form.text("b")]).toEqual([
    Buffer.from("\x00\xff %zz%", "latin1"),
    undefined,
    "é",
  ]);
});
