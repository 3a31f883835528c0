import { expect, test } from "vitest";
import { collection, page, smallRepository } from "../support/books.ts";
import { named, Unpacked } from "../support/packages.ts";
import { readPdf } from "../support/pdf.ts";
import { Steps } from "../support/steps.ts";

const ABOUT = `<md:subtitle>Ebb &amp; Flow</md:subtitle><md:abstract>Why the sea moves.</md:abstract>
<md:actors><md:person userid="a"><md:firstname>First</md:firstname><md:surname>Writer</md:surname></md:person>
<md:organization userid="b"><md:fullname>Second Body</md:fullname></md:organization>
<md:person userid="c"><md:fullname>Keeper</md:fullname></md:person></md:actors>
<md:roles><md:role type="author">b a</md:role><md:role type="maintainer">c</md:role></md:roles>`;

test("the front of a book has its subtitle and its authors, and its metadata has its abstract too", async (context) => {
  const book = collection({ slug: "demo", entries: ["m1"] }).replace("</col:metadata>", `${ABOUT}$&`);
  const steps = new Steps(
    smallRepository({ m1: page("m1", '<para id="p">Text</para>') }, { "collections/demo.collection.xml": book }),
  );
  const front = /Ebb &(amp;)? Flow.*Second Body, First Writer/s;
  const epub = new Unpacked((await steps.run("epub")).read("demo.epub"));
  expect(epub.text("EPUB/title.xhtml")).toMatch(front);
  expect(
    ["creator", "description"].map((name) =>
      epub
        .xml("EPUB/package.opf")
        .findAll(named(name))
        .map((each) => each.text()),
    ),
  ).toEqual([["Second Body", "First Writer"], ["Why the sea moves."]]);
  expect((await steps.run("site")).text("demo/index.html")).toMatch(front);
  const pdf = readPdf(context, (await steps.run("pdf")).read("demo.pdf"));
  expect(pdf.pages()[2]).toMatch(front);
  expect(pdf.run("pdfinfo")).toMatch(/Author: +Second Body, First Writer\n/);
});
