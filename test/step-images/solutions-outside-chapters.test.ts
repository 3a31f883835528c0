import { expect, test } from "vitest";
import { page, repositoryFiles } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { Steps } from "../support/steps.ts";

const exercise = (answer) =>
  `<exercise id="e"><problem id="p"><para id="q">Why?</para></problem><solution id="s"><para id="a">${answer}</para></solution></exercise>`;

test("a book without chapters has an answer key, and its pages keep their addresses", async () => {
  const pages = { m1: page("m1", exercise("Because."), { title: "Signals" }), m2: page("m2", exercise("Just so.")) };
  const steps = new Steps(tempFolder(repositoryFiles([{ slug: "b", entries: ["m1", "m2"] }], pages)));
  const site = await steps.run("site");
  expect(site.text("b/pages/signals.html")).toContain('href="answer-key-signals.html#');
  expect(site.text("b/pages/answer-key-signals.html")).toContain("Because.");
  expect(site.text("b/pages/answer-key-page-m2.html")).toContain("Just so.");
});
