import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Repository } from "../../../../content/source/repository/index.ts";
import { completeSurvey, findOrphans } from "../../../../content/tools/authoring/usage.ts";
import { page } from "../../../support/books.ts";
import { tempFolder } from "../../../support/folders.ts";
import { book, COLLECTION, type Files, inMemory, M1, para, picture } from "../../source/checks/support.ts";

const orphans = (files: Files) => findOrphans(completeSurvey(inMemory(files)));
const empty = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, ""]));
const iframe = (src: string) => `<media alt="x"><iframe src="../../media/${src}"/></media>`;

test("covers, embedded H5P exercises, an iframe's folder and a README are in use", () => {
  const files = book(
    iframe("sim/index.html") + para('<link url="{INTERACTIVES_ROOT}/quiz"/><link resource="data.csv"/>'),
  );
  const used = [
    "cover/demo-cover.jpg",
    "media/sim/index.html",
    "media/sim/lib/app.js",
    "modules/m1/data.csv",
    "README.md",
    "media/.gitkeep",
  ];
  const h5p = ["interactives/quiz/h5p.json", "interactives/quiz/media/a.png", "private/interactives/quiz/content.json"];
  const unused = [
    "collections/old.collection.xml",
    "cover/old-cover.jpg",
    "interactives/other/h5p.json",
    "media/lever.png",
  ];
  expect(orphans({ ...files, ...empty(...used, ...h5p, ...unused) })).toEqual(unused);
});

test("an iframe that lies among the pictures uses what it names, in turn", () => {
  const sim = {
    "media/sim.html": '<link href="css/sim.css?v=2">',
    "media/css/sim.css": "a { background: url(../grid.png) }",
  };
  expect(orphans({ ...book(iframe("sim.html")), ...sim, ...empty("media/grid.png") })).toEqual(["media/lever.png"]);
});

test("a page in no book uses nothing", () => {
  const files = { ...book(), "modules/m3/index.cnxml": page("m3", picture("../../media/lever.png")) };
  expect(orphans(files)).toEqual(["media/lever.png", "modules/m3/index.cnxml"]);
});

test("a file that is used through symbolic links is in use, and so are they", () => {
  const folder = tempFolder(book(picture("../../media/here/b.png")));
  for (const [name, target] of Object.entries({ here: ".", "a.png": "lever.png", "b.png": "a.png" })) {
    symlinkSync(target, join(folder, "media", name));
  }
  expect(findOrphans(completeSurvey(new Repository(folder)))).toEqual([]);
});

test.each([M1, COLLECTION])("nothing is called unused while %s is malformed", (file) => {
  expect(() => orphans({ ...book(), [file]: "<a" })).toThrow("no closing");
});
