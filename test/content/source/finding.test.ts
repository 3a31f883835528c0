import { expect, test } from "vitest";
import { completeSurvey, findOrphans } from "../../../content/tools/authoring/usage.ts";
import { page, png } from "../../support/books.ts";
import { tempFolder } from "../../support/folders.ts";
import { Steps } from "../../support/steps.ts";
import { book, check, inMemory, M1, para, picture } from "./checks/support.ts";

const said = (files) => check(files).map(({ code, message, hint }) => `${code}: ${message} ${hint}`);

test.each([
  ["lever.png", "media/lever.png"],
  ["./lever.png", "media/lever.png"],
  ["../media/lever.png", "media/lever.png"],
  ["../../../media/lever.png", "media/lever.png"],
  ["/media/lever.png", "media/lever.png"],
  ["..\\..\\media\\lever.png", "media/lever.png"],
  ["beside.png", "modules/m1/beside.png"],
  ["part 1/deep one.png", "media/part 1/deep one.png"],
  ["deep%20one.png", "media/part 1/deep one.png"],
  ["fig:1.png", "media/fig:1.png"],
  ["a:b.png", "media/a:b.png"],
  ["Shot at 10:15:02.png", "media/Shot at 10:15:02.png"],
])("the picture %s is %s", (src, path) => {
  const files = { ...book(picture(src)), "media/beside.png": png(), [path]: png() };
  const repository = inMemory(files);
  expect(said(files)).toEqual([]);
  expect(repository.readPage("m1").references).toHaveLength(1);
  expect(repository.findFile(M1, src).path).toBe(path);
  expect(findOrphans(completeSurvey(repository))).not.toContain(path);
});

test("nothing is guessed between two files, or for a path with another folder", () => {
  const twins = { "media/a/x.png": png(), "media/b/x.png": png() };
  expect(said({ ...book(picture("x.png")), ...twins })).toEqual([
    expect.stringMatching(/^ambiguous-file: .* \.\.\/\.\.\/media\/a\/x.png or \.\.\/\.\.\/media\/b\/x.png/),
  ]);
  expect(said(book(picture("images/lever.png")))).toEqual([expect.stringMatching(/^missing-file/)]);
  expect(said(book(picture("fig:2.png")))).toEqual([expect.stringMatching(/^missing-file/)]);
  expect(said(book(picture("https://example.org/lever.png")))).toEqual([]);
});

test.each(["modules/m1.cnxml", "modules/part-1/m1/index.cnxml", "modules/m1-levers/index.cnxml"])(
  "the page m1 may be %s, and its files reach the site",
  async (file) => {
    const { [M1]: text, ...others } = book(
      picture("fig:1.png") + para('<link resource="data.csv">data</link> <link url="data.csv">again</link>'),
    );
    const files = { ...others, [file]: text, "media/fig:1.png": png(), "media/data.csv": "a,b\n" };
    expect(said(files)).toEqual([]);
    const site = await new Steps(tempFolder(files)).run("site");
    const used = site.text("demo/pages/1-1-page-m1.html").match(/resources\/\w+\.(?:png|csv)/g);
    expect(used.map((path) => site.has(`demo/${path}`))).toEqual([true, true, true]);
  },
);

test("two files that could both be a page are an error, unless one is in the usual place", () => {
  const { [M1]: text, ...others } = book();
  expect(said({ ...others, "modules/m1.cnxml": text, "modules/old/m1.cnxml": text })).toEqual([
    expect.stringContaining("ambiguous-page: The page m1 could be modules/m1.cnxml or modules/old/m1.cnxml."),
  ]);
  expect(said({ ...book(), "modules/old/m1.cnxml": page("m1", "") })).toEqual([]);
});

test.each([
  ["", "an empty file"],
  ["<!DOCTYPE html><title>404</title><svg></svg>", "a web page"],
  ["Access denied", "a file of another kind"],
  [Buffer.from(png().toString("latin1").replace("\r\n", "\n"), "latin1"), "a damaged PNG"],
  ['\uFEFF<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"/>', undefined],
  ["%!PS-Adobe-3.0 EPSF-3.0", undefined],
])("the bytes of picture %# are looked at", (bytes, what) => {
  const found = check({ ...book(picture("lever.png")), "media/lever.png": bytes });
  const message = `media/lever.png is not a picture, but ${what}.`;
  expect(found).toMatchObject(what ? [{ code: "not-a-picture", file: M1, line: 9, message }] : []);
});

test.each([
  ["<b>x</b>", '<emphasis effect="bold">'],
  ["<I>x</I>", '<emphasis effect="italics">'],
  ["a<br/>b", "<newline/>"],
  ["a<br>b", /closes itself.*<newline\/>/],
  ['<img src="x.png">', /closes itself.*<image /],
  ["<ol><li>x</li></ol>", 'list-type="enumerated"'],
  ['<link href="https://example.org">x</link>', 'write url="…"'],
  ["&mdash;", 'Type "—" itself, or write "&#8212;".'],
  ["&nbsp;", 'Write "&#160;".'],
  ["R&D;", '"&amp;"'],
])("an author who writes %s is told the CNXML", (html, hint) => {
  expect(said(book(para(html))).join("\n")).toMatch(hint);
});
