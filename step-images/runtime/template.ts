import type { BookFacts } from "../../content/book/index.ts";
import { chooseTemplate, type TemplateFile } from "../../content/formats/office/ooxml/template.ts";
import type { StepContext } from "./step.ts";

/** The book's template in the input `templates`, if the repository has one for it. */
export function readTemplate(
  { input }: StepContext,
  program: "Word" | "PowerPoint",
  book: BookFacts,
): TemplateFile | undefined {
  const folder = input("templates");
  const path = chooseTemplate(folder.list("repository/templates"), program, book);
  if (!path) return undefined;
  const file = path.replace("repository/", "");
  console.log(`Using the template ${file}.`);
  return { file, bytes: folder.read(path) };
}
