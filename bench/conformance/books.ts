import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { compareWebHighlights } from "./highlights.ts";
import { PAGE_MEASURES, type Run, type Table } from "./run.ts";
import { cellsOf } from "./scores.ts";
import { compareValues } from "./values.ts";

const MEASURES = ["outline", "fields", ...PAGE_MEASURES];

/** Builds the corpus's repositories for the web, and holds them to enki's build. */
export async function scoreBooks(run: Run, given: string): Promise<Table> {
  const { out, compareTool } = run.options;
  const names = run.wanted(
    "books",
    readdirSync(join(given, "books")).map((name) => name.replace(/\.tar\.xz$/, "")),
  );
  const corpus = existsSync(join(given, "recipes")) ? given : join(out, "corpus");
  if (corpus !== given && names.length > 0) await run.exec("bash", [join(compareTool, "../unpack"), corpus]);

  const rows = await run.rowsOf(names, async (name) => {
    const [reference, built] = [join(corpus, "expected", name), join(out, "books", name)];
    const [wanted, pages] = [join(reference, "web/contents"), join(built, "web/contents")];
    await run.nisaba(
      "build",
      join(corpus, "books", name),
      "--format",
      "web",
      "--offline",
      "--keep-steps",
      "--out",
      built,
    );
    const scores = await run.compare(name, "web", wanted, pages, 99);
    const values = [["steps/assemble-meta", "steps/bake-meta"], ["web/resources"]].map((folders) =>
      run.share(`${name} (${folders.join(", ")})`, compareValues(reference, built, folders), 100),
    );
    const highlights = run.share(`${name} (highlights)`, compareWebHighlights(wanted, pages), 99.5);
    return [[name, ...cellsOf(scores, MEASURES), highlights, ...values]];
  });
  return { head: ["book", "pages", ...MEASURES, "highlights", "metadata", "sidecars"], rows };
}
