import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { page, png, repositoryFiles } from "../support/books.ts";
import { newWorker, resultsOf } from "../support/builder.ts";
import { tempFolder } from "../support/folders.ts";
import { commit } from "../support/git.ts";
import { readPdf } from "../support/pdf.ts";

const FORMATS = ["pdf", "epub", "docx", "pptx"];
const picture = (id: string) =>
  page(
    id,
    `<figure id="f"><media alt="Grey"><image src="../../media/${id}.png" mime-type="image/png"/></media></figure>`,
  );

function bundle(...slugs: string[]) {
  const books = slugs.map((slug, at) => ({ slug, language: "fr", entries: [{ title: "Un", entries: [`m${at}`] }] }));
  return {
    ...repositoryFiles(books, { m0: picture("m0"), m1: picture("m1") }),
    "media/m0.png": png(),
    "media/m1.png": png(5),
  };
}

test("a commit that leaves a book alone is stamped into its finished files, by any worker", async (context) => {
  const [folder, store] = [tempFolder(), tempFolder()];
  const old = commit(folder, bundle("one")).slice(0, 7);
  await (await newWorker(context, { store })).build({ url: folder }, { formats: FORMATS });
  const version = commit(folder, { "README.md": "Read me." }, "2025-02-03T04:05:06Z").slice(0, 7);
  const worker = await newWorker(context, { store });
  const steps = await worker.build({ url: folder }, { formats: FORMATS });
  const ran = [...steps.values()].filter(({ step }) => !step.cached && step.book).map(({ step }) => step);
  expect(ran.map(({ name, reused }) => `${name} ${reused?.count} of ${reused?.of}`).sort()).toEqual(
    FORMATS.map((name) => `${name} 1 of 1`).sort(),
  );
  const fresh = await newWorker(context);
  expect(await resultsOf(worker, steps)).toEqual(
    await resultsOf(fresh, await fresh.build({ url: folder }, { formats: FORMATS })),
  );

  const fileOf = async (format: string) => {
    const [blob] = (await worker.store.artifacts.tree(steps.get(`${format}:one`).step.output)).values();
    return worker.store.artifacts.read(blob.hash);
  };
  const pdf = readPdf(context, await fileOf("pdf"));
  const texts = { pdf: pdf.pages().join() + pdf.run("pdfinfo", "-isodates") + pdf.run("pdfinfo", "-meta") };
  for (const format of FORMATS.slice(1))
    texts[format] = Object.values(unzipSync(await fileOf(format)))
      .map((member) => Buffer.from(member))
      .join();
  expect(texts.pdf).toMatch(
    new RegExp(
      `Version ?: ${version}\\nDernière révision ?: 2025-02-03.*CreationDate: +2025-02-03.*CreateDate>2025-02-03`,
      "s",
    ),
  );
  for (const format of ["epub", "pptx"]) expect(texts[format]).toContain("3 février 2025");
  for (const [format, text] of Object.entries(texts)) {
    expect(text, format).toContain(version);
    expect(text, format).toContain("2025-02-03");
    expect(text, format).not.toMatch(new RegExp(`${old}|2024-05-17|9876|abcdef0|nisabaVERSION`));
  }
});

test("a changed picture of one book leaves the other unbaked, and its files are only stamped", async (context) => {
  const [folder, worker] = [tempFolder(), await newWorker(context)];
  commit(folder, bundle("one", "two"));
  await worker.build({ url: folder }, { formats: ["epub"] });
  commit(folder, { "media/m0.png": png(9, 9) });
  const steps = await worker.build({ url: folder }, { formats: ["epub"] });
  const ran = (book: string) =>
    [...steps.values()].filter(({ step }) => step.book === book && !step.cached).map(({ step }) => step);
  expect(ran("two")).toMatchObject([{ name: "epub", reused: { count: 1 } }]);
  expect(
    ran("one")
      .filter(({ reused }) => !reused?.count)
      .map(({ name }) => name),
  ).toEqual(expect.arrayContaining(["bake", "epub"]));
});
