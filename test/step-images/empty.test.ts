import { expect, test } from "vitest";
import { page, repositoryFiles } from "../support/books.ts";
import { para } from "../support/bundle.ts";
import { tempFolder } from "../support/folders.ts";
import { Steps } from "../support/steps.ts";

// The authors' checks only warn of these, so every step must cope with them.
test.for([
  ["a book", []],
  ["a chapter", ["m1", { title: "Later", entries: [] }]],
  ["the only chapter of a unit", ["m1", { title: "Unit", entries: [{ title: "Later", entries: [] }] }]],
])("%s with no pages yet builds in every format", async ([_name, entries]) => {
  const steps = new Steps(tempFolder(repositoryFiles([{ slug: "demo", entries }], { m1: page("m1", para("Text.")) })));
  for (const format of ["pdf", "epub", "docx", "pptx"]) await steps.run(format);
  expect((await steps.run("site")).text("demo/index.html")).toContain("Book demo");
});
