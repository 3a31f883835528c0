import { expect, test } from "vitest";
import { serialize } from "../../../content/xml/index.ts";
import { parseInPart } from "../../../content/xml/sparse.ts";

test.each([
  "",
  "<a>nested</a><a\n>twice</a >",
  '<a/><a b="1" /><ab>longer name</ab>',
  `<a b="/>" c='>'>quoted</a>`,
  "<!-- </a> --><![CDATA[<a>]]><?note </a>?>",
])("an unwanted element that holds %j stays empty, and what follows it is read", (content) => {
  const root = parseInPart(`<r><a id="x">${content}</a><b>kept</b></r>`, "file", ({ name }) => name === "a");
  expect(serialize(root)).toBe('<r><a id="x"/><b>kept</b></r>');
});
