import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { textIn, withTexts, zip } from "../../support/zip.ts";

const files = (title: string) => [
  ["mimetype", Buffer.from("stored")],
  ["título.xml", title.repeat(50)],
  ["empty", ""],
  ["last.png", Buffer.from([1, 2, 3])],
];

test("a zip file has the bytes that fflate would give it", () => {
  const entries = files("One").map(([name, data]) => [
    name,
    [Buffer.from(data), { level: typeof data === "string" ? 5 : 0 }],
  ]);
  expect(zip(files("One"))).toEqual(
    Buffer.from(zipSync(Object.fromEntries(entries), { mtime: new Date(1980, 0, 1, 12) })),
  );
});

test("a text that is replaced gives the file that it would have been packed into", () => {
  const changed = withTexts(zip(files("One")), [["título.xml", "Twenty".repeat(50)]]);
  expect(changed).toEqual(zip(files("Twenty")));
  expect(textIn(changed, "título.xml")).toBe("Twenty".repeat(50));
});
