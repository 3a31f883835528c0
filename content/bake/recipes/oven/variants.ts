import type { Report } from "../../../diagnostics/index.ts";
import { parseWithLazyFormulas } from "../../../xml/sparse.ts";
import type { Marks, Watch } from "../../../xml/watch.ts";
import { Book, type BookOptions, type Platform } from "../book.ts";
import { addPictureSizes } from "../directions/index.ts";
import type { Recipe } from "../recipe.ts";
import { Oven } from "./oven.ts";

interface VariantOptions extends Omit<BookOptions, "platform"> {
  print: boolean;
  watch?: Watch;
  marks?(platform: Platform): Marks | undefined;
}

/**
 * Bakes an assembled book for the web, and for print if that is wanted, and hands each over as the bytes of a file.
 * Recipes that never ask for the platform run once for both.
 */
export async function bakeVariants(
  assembled: string | Uint8Array,
  recipes: readonly Recipe[],
  { print, watch, marks, ...options }: VariantOptions,
  deliver: (platform: Platform, baked: Buffer) => void,
): Promise<void> {
  const report = withoutRepeats(options.report);
  const bake = async (platform: Platform): Promise<boolean> => {
    const book = new Book(parseWithLazyFormulas(assembled, options.file, watch), { ...options, platform, report });
    await new Oven().bake(book, recipes);
    deliver(platform, book.toFile(marks?.(platform)));
    if (platform === "web" || book.dependsOnPlatform) return false;
    if (recipes.every((recipe) => recipe.finish !== false)) addPictureSizes(book);
    deliver("web", book.toFile(marks?.("web")));
    return true;
  };
  const servedBoth = print && (await bake("print"));
  if (!servedBoth) await bake("web");
}

function withoutRepeats(report: Report | undefined): Report {
  const seen = new Set<string>();
  return (diagnostic) => {
    const key = JSON.stringify(diagnostic);
    if (!seen.has(key)) report?.(diagnostic);
    seen.add(key);
  };
}
