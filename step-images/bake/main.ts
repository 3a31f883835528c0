import { readIfFile, resourceNameOf } from "../../content/bake/loading/disk.ts";
import { recipesOfStyle } from "../../content/bake/loading/style.ts";
import type { PictureSize } from "../../content/bake/recipes/index.ts";
import { bakeVariants } from "../../content/bake/recipes/oven/variants.ts";
import type { Step } from "../runtime/step.ts";

const bake: Step = async ({ book: { slug, style }, params, input, output, report }) => {
  const read = (path: string) => readIfFile(input("fetch").path(`repository/${path}`));
  const recipes = await recipesOfStyle(style, { read, allowRecipes: params.allowRecipes, report });
  const sidecars = input("fetch-metadata").json<Record<string, PictureSize>>("resources.json");
  const pictureSize = (src: string) => sidecars[resourceNameOf(src) ?? ""];
  const file = `${slug}.assembled.xhtml`;
  const options = { file, print: params.print, pictureSize, report };
  await bakeVariants(input("assemble").read(file), recipes, options, (platform, baked) => {
    output.write(platform === "web" ? `${slug}.baked.xhtml` : `${slug}.baked-print.xhtml`, baked);
    console.log(`Baked ${slug} for ${platform} in the style ${recipes.map(({ name }) => name).join(" + ")}.`);
  }).catch((error: Error) => {
    // The author gets the place in the book, and the log the stack of whoever wrote the style.
    if (error.cause instanceof Error) console.error(error.cause.stack);
    throw error;
  });
};

export default bake;
