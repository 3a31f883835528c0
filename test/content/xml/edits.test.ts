import fc from "fast-check";
import { expect, test } from "vitest";
import { editsBetween, movedPositions, replaced } from "../../../content/xml/edits.ts";
import { parseXml } from "../../../content/xml/index.ts";

const BOOK = `<a id="top"><!-- <b>old</b> --><p data-sm="./m.cnxml:1:5">Café <em title="x > y" data-sm="./m.cnxml:1:9">two</em> three</p><![CDATA[<c>four]]><?pi <d>five?>\n</a>`;
const compare = (from: string, to: string) => editsBetween(Buffer.from(BOOK), Buffer.from(BOOK.replace(from, to)));

test("new words and moved positions are found, and lead from one file to the other", () => {
  const after = BOOK.replace("Café ", "Thé &amp; lait\n").replace(":1:9", ":2:1").replace("three", "3");
  const { texts, positions } = editsBetween(Buffer.from(BOOK), Buffer.from(after));
  expect(texts.map(({ bytes }) => String(bytes))).toEqual(["Thé &amp; lait\n", " 3"]);
  expect([...positions]).toEqual([["./m.cnxml:1:9", "./m.cnxml:2:1"]]);
  expect(String(replaced(Buffer.from(BOOK), [...texts, ...movedPositions(Buffer.from(BOOK), positions)]))).toBe(after);
});

test.each([
  ["an id", '"top"', '"tip"'],
  ["an attribute after its >", "> y", "> z"],
  ["a position's file", "m.cnxml:1:5", "n.cnxml:1:5"],
  ["a new element", "two", "<b>two</b>"],
  ["text that becomes blank", "two", " "],
  ["text where there was none", "</p>", "</p>more"],
  ["an unknown entity", "two", "&nbsp;"],
  ["a control character", "two", "t\u0001o"],
  ["a comment", "old", "--"],
  ["a CDATA section", "four", "for"],
  ["an instruction", "five", "fife"],
  ["what follows the root", "</a>", "</a>more"],
])("%s is no change of wording", (_, from, to) => {
  expect(compare(from, to)).toBeUndefined();
});

test("a file that passes for a rewording is well-formed, and has the same tags", () => {
  const tags = (text: string) =>
    parseXml(text)
      .findAll(() => true)
      .map((one) => [one.name, one.setAttr("data-sm", "").attributeList]);
  const pieces = fc.constantFrom(
    "",
    "x",
    "1",
    " ",
    "<",
    ">",
    "&",
    '"',
    "'",
    "--",
    "]]>",
    "?>",
    "&lt;",
    "\uFFFE",
    "<i/>",
    "\r",
  );
  let passed = 0;
  const damage = fc.property(fc.noBias(fc.nat(BOOK.length)), fc.nat(3), pieces, (at, cut, piece) => {
    const after = BOOK.slice(0, at) + piece + BOOK.slice(at + cut);
    if (!editsBetween(Buffer.from(BOOK), Buffer.from(after))) return;
    passed++;
    expect(tags(after)).toEqual(tags(BOOK));
  });
  fc.assert(damage, { seed: 19, numRuns: 5000 });
  expect(passed).toBeGreaterThan(100);
});
