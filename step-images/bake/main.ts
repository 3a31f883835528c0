import { readIfFile, resourceNameOf } from "../../content/bake/loading/disk.ts";
import { recipesOfStyle } from "../../content/bake/loading/style.ts";
import type { Platform } from "../../content/bake/recipes/book.ts";
import type { PictureSize } from "../../content/bake/recipes/index.ts";
import { bakeVariants } from "../../content/bake/recipes/oven/variants.ts";
import { POSITION_ATTRIBUTE } from "../../content/xml/index.ts";
import { readListing } from "../runtime/listings.ts";
import { retouchOr } from "../runtime/retouch.ts";
import type { Step } from "../runtime/step.ts";

const bake: Step = (context) => {
  const { params, input, output, report } = context;
  const { slug, style } = context.book;
  const file = `${slug}.assembled.xhtml`;
  const fileOf = (platform: Platform): string => `${slug}.baked${platform === "web" ? "" : "-print"}.xhtml`;
  return retouchOr(
    context,
    [{ folder: input("assemble"), file }],
    async ({ books: [{ bytes, watch }], marks, distrust }) => {
      const read: typeof readIfFile = (path) => {
        const found = readIfFile(input("fetch").path(`repository/${path}`));
        // A repository's own code can see anything, and a selector could pick an element by its position.
        if (found && (!/\.ya?ml$/.test(path) || found.includes(POSITION_ATTRIBUTE))) distrust();
        return found;
      };
      const recipes = await recipesOfStyle(style, { read, allowRecipes: params.allowRecipes, report });
      const sidecars = readListing<Record<string, PictureSize>>(input("fetch-metadata"), slug, "resources.json");
      const pictureSize = (src: string) => sidecars[resourceNameOf(src) ?? ""];
      const options = {
        file,
        print: params.print,
        pictureSize,
        report,
        watch,
        marks: (platform: Platform) => marks(fileOf(platform)),
      };
      await bakeVariants(bytes, recipes, options, (platform, baked) => {
        output.write(fileOf(platform), baked);
        console.log(`Baked ${slug} for ${platform} in the style ${recipes.map(({ name }) => name).join(" + ")}.`);
      }).catch((error: Error) => {
        // The author gets the place in the book, and the log the stack of whoever wrote the style.
        if (error.cause instanceof Error) console.error(error.cause.stack);
        throw error;
      });
    },
  );
};

export default bake;
