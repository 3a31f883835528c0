import { expect, test } from "vitest";
import { page, repositoryFiles } from "../support/books.ts";
import { para } from "../support/bundle.ts";
import { tempFolder } from "../support/folders.ts";
import { Steps } from "../support/steps.ts";

test("a book is assembled without the pages that it neither holds nor may link to", async () => {
  const exercise =
    '<exercise id="e"><problem id="q"><para id="p"><link class="os-embed" url="#exercise/first"/></para></problem></exercise>';
  const books = [
    { slug: "links", entries: ["m1", "m5"] },
    { slug: "alone", entries: ["m2", "m3", "m5"] },
    { slug: "embeds", entries: ["m4"] },
  ];
  const pages = {
    m1: page("m1", para('<emphasis><term document="m2" target-id="p">There</term></emphasis>')),
    m2: page("m2", para("Linked.")),
    m3: page("m3", para("Not linked.")),
    m4: page("m4", exercise),
    m5: page("m5", para("Shared.")),
  };
  const steps = new Steps(tempFolder(repositoryFiles(books, pages)));
  const files = (...ids) => ids.map((id) => `modules/${id}/index.cnxml`);
  expect((await steps.run("fetch-metadata")).json("unread-pages.json")).toEqual({
    links: files("m3", "m4"),
    alone: files("m1", "m4"),
    embeds: [],
  });
  expect((await steps.run("assemble", "links")).text("links.assembled.xhtml")).toMatch(
    /href="\/contents\/[\w-]{36}#p"/,
  );
});
