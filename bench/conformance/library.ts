import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compareHighlights } from "./highlights.ts";
import { PAGE_MEASURES, type Run, type Table } from "./run.ts";
import { cellsOf, type Scores, sumOf } from "./scores.ts";
import type { Agreement } from "./values.ts";

interface LibraryBook {
  repository: string;
  slug: string;
  style: string;
}

function booksOf(library: string): LibraryBook[] {
  const [, ...lines] = readFileSync(join(library, "books.tsv"), "utf8").trim().split("\n");
  return lines
    .map((line) => line.split("\t"))
    .map(([repository = "", slug = "", style = ""]) => ({ repository, slug, style }));
}

/** Assembles the library's repositories and bakes every book. Those that have cookbook's bake are held to it. */
export async function scoreLibrary(run: Run, library: string): Promise<Table> {
  const books = existsSync(library) ? booksOf(library) : [];
  const scored: Scores[] = [];
  const highlights: Agreement = { total: 0, differences: [] };

  const score = async ({ slug, style }: LibraryBook, built: string): Promise<string[][]> => {
    const [expected, baked] = [join(built, `${slug}.expected.xhtml`), join(built, `${slug}.baked.xhtml`)];
    const input = join(built, "steps/assemble", `${slug}.assembled.xhtml`);
    await run.nisaba("bake", "--style", style, "--input", input, "--output", baked);
    const packed = join(library, "expected", `${slug}.xhtml.xz`);
    if (!existsSync(packed)) return [];
    writeFileSync(expected, await run.exec("xz", ["-dc", packed]));
    const scores = await run.compare(slug, "xhtml", expected, baked, 99);
    const kept = compareHighlights(readFileSync(expected), readFileSync(baked));
    scored.push(scores);
    highlights.total += kept.total;
    highlights.differences.push(...kept.differences);
    return [[slug, style, ...cellsOf(scores, PAGE_MEASURES), run.share(`${slug} (highlights)`, kept, 99.5)]];
  };

  const names = run.wanted("library", [...new Set(books.map(({ repository }) => repository))]);
  const rows = await run.rowsOf(names, async (name) => {
    const source = await run.unpack(join(library, "books", `${name}.tar.xz`), "library", name, "source");
    const built = join(source, "../out");
    await run.nisaba("build", source, "--offline", "--runner", "process", "--stop-at", "assemble", "--out", built);
    const rows: string[][] = [];
    for (const book of books.filter(({ repository }) => repository === name)) rows.push(...(await score(book, built)));
    return rows;
  });
  if (scored.length > 1) {
    rows.push([
      "**all pages**",
      "",
      ...cellsOf(sumOf(scored), PAGE_MEASURES),
      run.share("highlights", highlights, 99.5),
    ]);
  }
  return { head: ["book", "style", "pages", ...PAGE_MEASURES, "highlights"], rows };
}
