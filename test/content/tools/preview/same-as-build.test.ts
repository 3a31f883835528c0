import { expect, test } from "vitest";
import { inspectRepository } from "../../../../content/source/checks/index.ts";
import { validateFolder } from "../../../../content/tools/authoring/validate.ts";
import { Preview } from "../../../../content/tools/preview/preview.ts";
import { assetPath } from "../../../../support/assets.ts";
import { formatDate } from "../../../../support/sources.ts";
import { UNSTAMPED } from "../../../../support/stamp.ts";
import { page, png, repositoryFiles } from "../../../support/books.ts";
import { bundleRepository } from "../../../support/bundle.ts";
import { tempFolder, writeFiles } from "../../../support/folders.ts";
import { Steps } from "../../../support/steps.ts";
import { FILES } from "../../formats/awkward-book.ts";
import { picture } from "../../source/checks/support.ts";

const PAGE_URL = "https://books.example/{book}/pages/{page}";

async function branded() {
  const { default: sharp } = await import("sharp");
  const content = `${picture("../../media/scan.tif")}<para id="q"><link target-id="q"/></para>`;
  return tempFolder({
    ...repositoryFiles([{ slug: "b", style: "press", entries: [{ title: "One", entries: ["m1"] }] }], {
      m1: page("m1", content),
    }),
    "media/scan.tif": await sharp(png()).tiff().toBuffer(),
    "META-INF/publication.yaml": "publisher: Example Press\ncopyright: Ours",
    "styles/press.yaml":
      'extends: default\nlabels: { en: { site: { search: Seek } } }\nbrand: { logo: logo.png, footer: Free, colors: { primary: "#5c2333" } }',
    "styles/logo.png": png(),
  });
}

/** For more books, such as those of a corpus: `PREVIEW_BOOKS=DIR:DIR npx vitest run same-as-build`. */
const BOOKS: [string, () => string | Promise<string>][] = [
  ["the example", () => assetPath("examples/how-far")],
  ["a book with every element", () => tempFolder(FILES)],
  ["books that link to each other", bundleRepository],
  ["a book with a brand and a scan", branded],
  ...(process.env.PREVIEW_BOOKS?.split(":") ?? []).map((folder): [string, () => string] => [folder, () => folder]),
];

test.for(BOOKS)(
  "the preview of %s has the build's pages, and validate its problems",
  { timeout: 1_800_000 },
  async ([, make]) => {
    const root = await make();
    const steps = new Steps(root, { params: { print: false } });
    const preview = new Preview(root, { pageUrl: PAGE_URL });
    // A preview has no commit, and so no version and no date.
    writeFiles(steps.folder, { "fetch/out/commit.json": JSON.stringify({ version: "abc1234", date: formatDate(0) }) });
    const unstamped = (text: string) =>
      text.replaceAll("resources/abc1234/", `resources/${UNSTAMPED.version}/`).replaceAll("abc1234", "preview");
    for (const { slug } of steps.books) {
      const [built, { site }] = [await steps.run("site", slug), await preview.book(slug)];
      const files = built.list(slug).map((file) => file.slice(slug.length + 1));
      expect([...site.paths.values()].sort()).toEqual(files.filter((file) => file.startsWith("pages/")));
      for (const file of files.filter((name) => /^(?!resources\/).*\.(html|css|js|svg)$/.test(name))) {
        expect(Buffer.from(site.file(file)).toString(), file).toBe(unstamped(built.text(`${slug}/${file}`)));
      }
      for (const [name, bytes] of site.converted) expect(built.read(`${slug}/resources/${name}.png`)).toEqual(bytes);
      preview.forget(slug);
    }
    const said = (diagnostics) =>
      new Set(
        diagnostics
          .filter(({ code }) => code !== "missing-exercise")
          .map(({ file, line, column, message }) => `${file}:${line}:${column} ${message}`),
      );
    const ofBuild = [...(await inspectRepository(root)).diagnostics, ...steps.diagnostics];
    expect(said((await validateFolder(root)).diagnostics)).toEqual(said(ofBuild));
  },
);
