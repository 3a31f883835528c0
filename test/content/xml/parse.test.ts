import fc from "fast-check";
import { XmlDocument } from "libxml2-wasm";
import { describe, expect, test } from "vitest";
import {
  codeFrame,
  createElement,
  h,
  MAX_DEPTH,
  NS,
  parseXml,
  positionOf,
  serialize,
  XmlError,
} from "../../../content/xml/index.ts";

function refusal(input: string | Uint8Array) {
  try {
    parseXml(input, "page.xml");
  } catch (error) {
    if (error instanceof XmlError) return error;
    throw error;
  }
  return undefined;
}

function libxmlAccepts(text: string) {
  try {
    XmlDocument.fromString(text).dispose();
    return true;
  } catch {
    return false;
  }
}

test("reads namespaces, references, sections and positions", () => {
  const root = parseXml(
    `<a xmlns="urn:a" xmlns:x="${NS.cmlnle}">\n  <b x:case="a&amp;&#233;\nc">1 &lt; <![CDATA[<2>]]></b></a>`,
    "p.xml",
  );
  const [b] = root.elements();
  expect([b.ns, b.attr("cmlnle:case"), b.text()]).toEqual(["urn:a", "a&é c", "1 < <2>"]);
  expect(positionOf(b)).toEqual({ file: "p.xml", line: 2, column: 3 });
});

test.each([
  ["<a>\n<b></a>", 2, 4, /<\/a>/],
  ["<a>\n  R & D</a>", 2, 5, /bare "&"/],
  ["<a>&nbsp;</a>", 1, 4, /&nbsp;/],
  ['<a b="1" b="2"/>', 1, 10, /twice/],
  ["<a b=“1”/>", 1, 6, /straight quotes/],
  ["<m:a/>", 1, 1, /prefix/],
  ["<a>\u0008</a>", 1, 4, /U\+0008/],
  ["<a>żó😀<b c='é&'/></a>", 1, 15, /bare "&"/],
  ["<a>é\uFFFF</a>", 1, 5, /U\+FFFF/],
  ["<a><!-- \u0001 --></a>", 1, 9, /U\+0001/],
  ["<a>é]]></a>", 1, 5, /]]>/],
  ["", 1, 1, /no XML element/],
])("names the place and the cause in %j", (text, line, column, reason) => {
  expect(refusal(text)).toMatchObject({
    position: { file: "page.xml", line, column },
    reason: expect.stringMatching(reason),
  });
});

test("refuses entities of a file's own, and very deep nesting", () => {
  expect(refusal('<!DOCTYPE a [<!ENTITY x SYSTEM "secret.txt">]><a>&x;</a>')?.reason).toMatch(/entities/);
  expect(refusal('<!DOCTYPE a [<!ENTITY x "x"><!ENTITY y "&x;&x;&x;">]><a>&y;</a>')?.reason).toMatch(/entities/);
  expect(refusal("<a>".repeat(100_000))?.reason).toContain(`${MAX_DEPTH} deep`);
});

describe("files as editors save them", () => {
  const text = "<a>“Zoë”\n€5</a>";
  const utf16 = Buffer.from(`\uFEFF${text}`, "utf16le");
  test.each([
    ["a byte-order mark", Buffer.from(`\uFEFF${text}`)],
    ["CRLF", Buffer.from(text.replace("\n", "\r\n"))],
    ["UTF-16 little-endian", utf16],
    ["UTF-16 big-endian", Buffer.from(utf16).swap16()],
    [
      "Windows-1252",
      Buffer.from('<?xml version="1.0" encoding="windows-1252"?><a>\x93Zo\xEB\x94\n\x805</a>', "latin1"),
    ],
  ])("%s", (_name, bytes) => {
    expect(parseXml(bytes).text()).toBe("“Zoë”\n€5");
  });

  test("an encoding that is not declared is not guessed", () => {
    expect(refusal(Buffer.from("<a>\nZo\xEB</a>", "latin1"))).toMatchObject({ position: { line: 2, column: 3 } });
  });
});

const texts = fc.string({ unit: fc.constantFrom(..."a <>&\"'\n\r\t]é😀"), maxLength: 8 });
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom(NS.xhtml, NS.mathml, "urn:other", ""),
      fc.constantFrom("p", "br", "mi", "é-1"),
      fc.dictionary(fc.constantFrom("id", "xml:lang", "epub:type", "{urn:x}y"), texts),
      fc.array(fc.oneof({ maxDepth: 3 }, texts, tie("element")), { maxLength: 4 }),
    )
    .map(([ns, name, attributes, children]) => createElement(ns, name, attributes, children)),
}));

test("what is written is read back the same, by libxml2 too", () => {
  const shape = (node) => [node.ns, node.name, node.attributes(), node.text(), node.elements().map(shape)];
  const property = fc.property(element, (tree) => {
    const written = serialize(tree);
    expect(shape(parseXml(written))).toEqual(shape(tree));
    expect(libxmlAccepts(written)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a damaged document gets libxml2's verdict", () => {
  const whole = `<a b="1" c='x&amp;'>\n<!-- c --><d>t&#65;<![CDATA[<]]></d><?p i?><e/></a>`;
  const edit = fc.tuple(fc.nat(whole.length), fc.nat(2), fc.constantFrom("", ..."<>&;\"'/=-]![? a#1"));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
    const text = edits.reduce((before, [at, cut, put]) => before.slice(0, at) + put + before.slice(at + cut), whole);
    expect(refusal(text) === undefined, text).toBe(libxmlAccepts(text));
  });
  fc.assert(property, { seed: 2, numRuns: 3000 });
});

test("only void XHTML elements close themselves", () => {
  expect(serialize(h("p", {}, h("span"), h("br")), { context: NS.xhtml })).toBe("<p><span></span><br/></p>");
});

test("a code frame marks the column, also far into a long line", () => {
  expect(codeFrame("one\n\ttwo\nthree\nfour", 2, 2)).toBe("  1 | one\n> 2 |  two\n    |  ^\n  3 | three");
  const [line, marker] = (codeFrame(`${"a".repeat(500)}X${"b".repeat(500)}`, 1, 501) ?? "").split("\n");
  expect(line[marker.indexOf("^")]).toBe("X");
  expect(line.length).toBeLessThan(120);
});
