import { isConfig, ownFile, styleFiles } from "../../bake/loading/own-style.ts";
import { publishingOfStyle } from "../../bake/loading/publishing.ts";
import { recipesOfFile } from "../../bake/loading/style.ts";
import { unknownStyle } from "../../bake/recipes/problems.ts";
import { findStyle, styleNames } from "../../bake/styles/index.ts";
import { type Diagnostic, diagnosticsOf, type Place } from "../../diagnostics/index.ts";
import { type Book, type Repository, STYLES_FOLDER } from "../../source/repository/index.ts";

/** Reads a file of a repository for a style, or gives nothing if it is not there. */
export function styleReader({ files }: Repository): (file: string) => Uint8Array | undefined {
  return (file) => {
    const { kind, path } = files.find(file);
    return kind === "file" ? files.bytes(path) : undefined;
  };
}

/** What a build would say of the books' styles. A style that is a program is found, but never run. */
export async function checkStyles(repository: Repository): Promise<Diagnostic[]> {
  const files = styleFiles(styleReader(repository));
  const own = repository.files.find(STYLES_FOLDER).kind === "folder" ? repository.files.entries(STYLES_FOLDER) : [];
  const ownNames = own.filter(({ name }) => !name.endsWith(".css")).map(({ name }) => name.replace(/\.\w+$/, ""));
  const known = [...new Set([...ownNames, ...styleNames])];
  // Several books may share a style, or the config that their styles extend.
  const found = new Map<string, Diagnostic>();
  const note = (diagnostic: Diagnostic): unknown => found.set(JSON.stringify(diagnostic), diagnostic);
  for (const book of repository.books) {
    const { style, element } = book;
    try {
      const file = ownFile(style, files);
      if (file && isConfig(file)) await recipesOfFile(file, files);
      else if (!file && !findStyle(style)) note(unknownStyle(element, { style, known }));
      const stated = languageOf(repository, book);
      await publishingOfStyle({ style, ...stated }, styleReader(repository), note);
    } catch (error) {
      const diagnostics = diagnosticsOf(error);
      if (!diagnostics) throw error;
      for (const diagnostic of diagnostics) note(diagnostic);
    }
  }
  return [...found.values()];
}

function languageOf(repository: Repository, book: Book): { language: string; place?: Place } {
  try {
    const { language, metadata } = repository.collection(book);
    return { language, place: metadata.fields("language")[0] };
  } catch {
    // Other checks say why the collection cannot be read.
    return { language: "" };
  }
}
