import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, parse } from "node:path";
import type { Command } from "commander";
import { writeStyleGuide } from "../../content/tools/styleguide/index.ts";
import { UsageError } from "../../support/errors.ts";
import { recipesNamed, recipesOfOwnStyle } from "../styles.ts";

export function define(command: Command): void {
  command
    .argument("<style>", "a style in ./styles, a house style, or the file of a config or a recipe")
    .option("-o, --output <file>", "where the page goes (default: STYLE-styleguide.html)")
    .option("--language <tag>", "the language of the sample book's labels (default: pl for a pl-… style, else en)")
    .action(async (style: string, options: { output?: string; language?: string }) => {
      const { name } = parse(style.replace(/\/index\.\w+$/, ""));
      const { output = `${name}-styleguide.html`, language = name.startsWith("pl-") ? "pl" : "en" } = options;
      if (statSync(output, { throwIfNoEntry: false })?.isDirectory()) {
        throw new UsageError(`${output} is a folder. Give --output the name of a file.`);
      }
      const page = await writeStyleGuide(name, await (recipesOfOwnStyle(style) ?? recipesNamed(style)), language);
      mkdirSync(dirname(output), { recursive: true });
      writeFileSync(output, page);
      console.log(`Wrote ${output}.`);
    });
}
