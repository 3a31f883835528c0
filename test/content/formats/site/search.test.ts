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
  return Object.assign((query) => [...search(query).results], { suggest: (query) => [...search(query).suggestions] });
}

test.each([
  ["en", "We measured the rays.", ["measuring", "ray", "measur"]],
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

test("near misses are no hits, and each suggestion has some", async () => {
  const search = await searchIn("en", ["We measured the rays.", "A cat", "A category of trays"]);
  expect(search("maesured rays")).toEqual([]);
  expect(search.suggest("maesured rays")).toEqual(["measured rays"]);
  expect(search.suggest("cat rays")).toEqual(["rays", "cat"]);
  expect(search.suggest("giraffe")).toEqual([]);
  expect(search("cat").map(({ slug }) => slug)).toEqual(["p1"]);
  expect(search("categ").map(({ slug }) => slug)).toEqual(["p2"]);
});

const NOUNS = [
  "lęk lęku lękiem",
  "lek leku leki",
  "lekarz lekarzu",
  "test teście testach",
  "metoda metodzie metod",
  "kultura kulturze",
  "nauka nauce",
  "uwaga uwadze",
  "cecha cesze",
  "szkoła szkole szkół",
  "umysł umyśle",
  "świat świecie",
  "ciało ciele",
  "błąd błędzie",
  "rozwój rozwoju",
  "związek związku",
  "bodziec bodźcu",
  "problem problemie problemu",
  "sen śnie",
].map((forms) => forms.split(" "));

test.each([
  ["all its forms", NOUNS.flat()],
  ["only one form", NOUNS.map(([first]) => first)],
])("a Polish noun is told from others and found by each form, in a book with %s", async (_, texts) => {
  const search = await searchIn("pl", texts);
  for (const forms of NOUNS) {
    // Without its accent, a word that the book lacks could be either.
    for (const form of forms.filter((form) => texts.includes(form) || !/^lek[ui]$/.test(form))) {
      const found = search(form).map(({ slug }) => texts[slug.slice(1)]);
      expect(found.sort(), form).toEqual(forms.filter((other) => texts.includes(other)).sort());
    }
  }
});

test("an accent that was typed is not dropped in Polish, even if the book lacks the word", async () => {
  const search = await searchIn("pl", ["Ten lek działa"]);
  expect(search("lęk")).toEqual([]);
  expect(search.suggest("lęk")).toEqual(["lek"]);
});

test("an operator is a word, and a whole question finds the passage that has most of its subject", async () => {
  const search = await searchIn("en", ["Use != to compare numbers.", "x == 5% of two numbers", "What is the moon?"]);
  const found = (query) => search(query).map(({ slug }) => slug);
  expect(["!=", "==", "%", "what does != mean"].map(found)).toEqual([["p0"], ["p1"], ["p1"], ["p0"]]);
  expect(found("How do I compare two numbers in Python?")).toEqual(["p0"]);
  expect(found("How do I feed a giraffe numbers?")).toEqual([]);
});
