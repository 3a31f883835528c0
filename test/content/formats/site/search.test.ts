import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { siteAssets } from "../../../../content/formats/site/assets.ts";

/** Runs the script that a browser would load, on a book with one page for each text. */
async function searchIn(language, texts) {
  const window = { setTimeout };
  window.window = window;
  runInNewContext(new Map(siteAssets(language, "")).get("assets/search.js"), window);
  window.nisabaSearch.book = {
    pages: texts.map((_, at) => [`p${at}`, "", ""]),
    passages: texts.map((text, at) => [at, "", "", text]),
  };
  const search = await window.nisabaSearch.open(language);
  return (query) => [...search(query, 10).results];
}

test.each([
  ["en", "We measured the rays.", ["measuring", "ray", "measur", "maesured rays"]],
  ["es-MX", "Las ecuaciones químicas", ["ecuación", "ecuacion", "químico", "quimica"]],
  ["pl", "Badania nad pamięcią i mózgiem", ["pamięć", "pamiec", "mózgu", "badaniach"]],
  ["ja", "これは地球の大きさです", ["地球"]],
  ["cy", "Maint y ddaear", ["ddaear"]],
])("%s finds a word by its other forms", async (language, text, queries) => {
  const search = await searchIn(language, ["Something else entirely", text]);
  for (const query of queries)
    expect(
      search(query).map(({ slug }) => slug),
      query,
    ).toEqual(["p1"]);
  expect(search("zzzz")).toEqual([]);
  expect(search(" ?")).toEqual([]);
});

test("all the words must be there, a phrase ranks first, and the excerpt marks them", async () => {
  const search = await searchIn("en", ["moon full", `${"word ".repeat(12)}the full moon rose`, "the moon"]);
  const results = search("full moon");
  expect(results.map(({ slug }) => slug)).toEqual(["p1", "p0"]);
  const excerpt = results[0].excerpt.map(({ text, found }) => (found ? `[${text}]` : text)).join("");
  expect(excerpt).toBe("… word word word word word the [full] [moon] rose");
});
