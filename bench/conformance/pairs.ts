import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { styleNames } from "../../content/index.ts";
import { PAGE_MEASURES, type Run, type Table } from "./run.ts";
import { cellsOf, meets, type Scores, sumOf } from "./scores.ts";

/** Bakes each style's sample, and holds it to cookbook's bake. */
export async function scorePairs(run: Run, corpus: string, library: string): Promise<Table> {
  const head = ["style", "pages", ...PAGE_MEASURES];
  if (run.wanted("pairs", [...styleNames]).length === 0) return { head, rows: [] };
  const [unpacked, more] = [join(corpus, "recipes"), join(library, "samples.tar.xz")];
  const folders = [existsSync(unpacked) ? unpacked : await run.unpack(`${unpacked}.tar.xz`, "recipes")];
  if (existsSync(more)) folders.push(await run.unpack(more, "samples"));
  const samples = new Map(
    folders.flatMap((folder) => readdirSync(folder).map((style) => [style, join(folder, style)])),
  );

  const scored: Scores[] = [];
  const rows = await run.rowsOf(run.wanted("pairs", [...samples.keys()]), async (style) => {
    const folder = samples.get(style) ?? "";
    const [input, expected] = [join(folder, "input.xhtml"), join(folder, "expected.xhtml")];
    if (readFileSync(input).includes("composite-page")) return [[style, "not scored: its input is baked already"]];
    const baked = join(run.options.out, "pairs", `${style}.xhtml`);
    await run.nisaba("bake", "--style", style, "--input", input, "--output", baked);
    const scores = await run.compare(style, "xhtml", expected, baked, 95);
    scored.push(scores);
    return [[style, ...cellsOf(scores, PAGE_MEASURES)]];
  });
  if (scored.length > 1) {
    rows.push(["**all pages**", ...cellsOf(sumOf(scored), PAGE_MEASURES)]);
    if (!meets(sumOf(scored), 99)) run.misses.push("all pairs together");
  }
  return { head, rows };
}
