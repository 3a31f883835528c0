import { expect, test } from "vitest";
import { inspectRepository } from "../../../content/source/checks/index.ts";
import { publicationOf, readPublications } from "../../../content/source/publication/index.ts";
import { page, smallRepository } from "../../support/books.ts";

function read(text, slugs = ["a", "b"]) {
  const faults = [];
  const data = readPublications(Buffer.from(text), ({ line, message }) => faults.push(`${line}: ${message}`), slugs);
  return { data, faults };
}

test.for([
  ["UTF-8", (text) => text],
  ["a mark and Windows line ends", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
])("a book's own keys win over the shared ones, in a file saved with %s", ([, save]) => {
  const { data, faults } = read(
    save("publisher: Été\nyear: 2020\nbooks:\n  a: { year: 2026, isbn: { pdf: 080442957X } }\n"),
  );
  expect(faults).toEqual([]);
  expect(publicationOf(data, "a")).toEqual({ publisher: "Été", year: "2026", isbn: { pdf: "080442957X" } });
  expect(publicationOf(data, "b")).toEqual({ publisher: "Été", year: "2020" });
});

test.for([
  ["year: 2020\npublsher: X", '2: "publsher" is not a known key.'],
  ["\nyear: soon", '2: "year" must be a year of four digits.'],
  ["books:\n  a:\n    isbn:\n      pdf: 978-0-306-40615-8", '4: "978-0-306-40615-8" is not an ISBN.'],
  ["books:\n  c: {}", '2: There is no book "c".'],
  ["isbn: { pdf: 0306406152 }", "1: The repository has several books, which cannot share an ISBN."],
  ["- a", "1: The file must be a map of keys and values."],
  ["year: 2020\nyear: 2021", "2: The file is not valid YAML: Map keys must be unique."],
  [Buffer.from("\npublisher: Été", "latin1"), "2: A character on this line cannot be read. Save the file as UTF-8."],
])("the fault in %j is named with its line", ([text, fault]) => {
  expect(read(text)).toEqual({ data: {}, faults: [fault] });
});

test("the repository's checks read the file", async () => {
  const files = { "META-INF/publication.yaml": "year: soon" };
  const { diagnostics } = await inspectRepository(
    smallRepository({ m1: page("m1", '<para id="p">Text</para>') }, files),
  );
  expect(diagnostics).toMatchObject([{ code: "invalid-publication", file: "META-INF/publication.yaml", line: 1 }]);
});
