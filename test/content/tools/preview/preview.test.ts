import { expect, test } from "vitest";
import { validateFolder } from "../../../../content/tools/authoring/validate.ts";
import { Preview } from "../../../../content/tools/preview/preview.ts";
import { page, png, repositoryFiles } from "../../../support/books.ts";
import { tempFolder, writeFiles } from "../../../support/folders.ts";
import { para, picture } from "../../source/checks/support.ts";

const articleOf = (html: unknown) => /<article>.*<\/article>/s.exec(String(html))[0];

test("a book is built again when its page, picture, style or linked book changes, and not otherwise", async () => {
  const books = ["m1", "m2", "m3"].map((id, n) => ({ slug: `b${n}`, entries: [{ title: "One", entries: [id] }] }));
  const first = picture("../../media/a.png") + para('<link document="m2">there</link>');
  const pages = { m1: page("m1", first), m2: page("m2", ""), m3: page("m3", "") };
  const root = tempFolder({ ...repositoryFiles(books, pages), "media/a.png": png(4) });
  const preview = new Preview(root);
  const after = async (files: Record<string, string | Uint8Array>) => {
    writeFiles(root, files);
    preview.refresh();
    const { site, rebuilt, diagnostics } = await preview.book("b0");
    return {
      rebuilt,
      codes: diagnostics.map(({ code }) => code),
      html: articleOf(site.file([...site.paths.values()][0])),
    };
  };
  expect((await after({})).html).toContain('href="../../b1/pages/1-1-page-m2.html"');
  expect(await after({ "modules/m3/index.cnxml": page("m3", para("Other")), "notes.txt": "" })).toMatchObject({
    rebuilt: false,
  });
  expect((await after({ "media/a.png": png(40) })).html).toContain('width="40"');
  expect((await after({ "modules/m2/index.cnxml": page("m2", "", { title: "Moved" }) })).html).toContain(
    "1-1-moved.html",
  );
  expect(
    await after({ "modules/m1/index.cnxml": page("m1", picture("gone.png") + para("Still shown")) }),
  ).toMatchObject({
    codes: ["missing-file"],
    html: expect.stringContaining("Still shown"),
  });
  const broken = await after({ "modules/m1/index.cnxml": page("m1", para("Kept")), "styles/default.yaml": "a: [" });
  expect(broken).toMatchObject({ rebuilt: false, codes: ["invalid-recipe"] });
});

test("a draft shows the edited chapter as the whole build will, and gives way when the contents change", async () => {
  const ids = ["m1", "m2", "m3", "m4"];
  const entries = ids.map((id) => ({ title: `Chapter of ${id}`, entries: [id] }));
  const figure = `<figure id="f">${picture("../../media/a.png")}<caption>A</caption></figure>`;
  const pages = Object.fromEntries(ids.map((id) => [id, page(id, figure)]));
  const root = tempFolder({ ...repositoryFiles([{ slug: "b", entries }], pages), "media/a.png": png() });
  const preview = new Preview(root);
  await preview.book("b");
  const draftAfter = (text: string) => {
    writeFiles(root, { "modules/m3/index.cnxml": text });
    preview.refresh();
    return preview.draft("b");
  };
  const { site } = await draftAfter(page("m3", figure + para('<link document="m2" target-id="f"/>')));
  const path = "pages/3-1-page-m3.html";
  expect([...site.drafted]).toEqual([path]);
  expect(site.file(path)).toContain("Figure 2.1");
  expect(site.file(path)).toBe((await preview.book("b")).site.file(path));
  expect(await preview.draft("b")).toBeUndefined();
  expect(await draftAfter(page("m3", figure, { title: "Renamed" }))).toBeUndefined();
  expect(await draftAfter("<document")).toBeUndefined();
});

test("validate and the preview say what a build would of a style, whichever book is open", async () => {
  const styles = { a: "statistcs", b: "own", c: "program" };
  const books = Object.entries(styles).map(([slug, style]) => ({ slug, style, entries: ["m1"] }));
  const root = tempFolder({
    ...repositoryFiles(books, { m1: page("m1", para("<m:math><m:mi>\uF061</m:mi></m:math>")) }),
    "styles/own.yaml": "extends: default\nfigurs: {}",
    "styles/program.js": "export default () => { throw new Error('It ran.'); };",
  });
  const ofStyles = (found) => found.filter(({ code }) => !code.includes("math"));
  const { diagnostics } = await validateFolder(root);
  expect(ofStyles(diagnostics)).toMatchObject([
    { code: "unknown-style", line: 2, hint: expect.stringContaining('Did you mean "statistics"?') },
    { severity: "error", file: "styles/own.yaml", line: 2 },
  ]);
  const preview = new Preview(root);
  await preview.book("c");
  preview.refresh();
  const other = await preview.book("a");
  expect(ofStyles(other.diagnostics)).toMatchObject([
    ...ofStyles(diagnostics),
    { message: expect.stringContaining("It ran.") },
  ]);
  expect(other.site.file("pages/page-m1.html")).toContain("α");
});
