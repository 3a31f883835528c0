import { join } from "node:path";
import type { EditionEntry } from "../../../schemas/edition.ts";
import { slugify } from "../../../support/slug.ts";
import { diagnosticsOf, type Report } from "../../diagnostics/index.ts";
import { overlaySource, Repository } from "../../source/repository/index.ts";
import { type Edition, OWN } from "./file.ts";
import type { Home } from "./sources.ts";

function filesOf(entries: EditionEntry[]): string[] {
  return entries.flatMap(({ file, contents = [] }) => file ?? filesOf(contents));
}

/** Imports the edition's own Word and Markdown files, each as a repository in memory, by their paths as they are written. */
export async function importManuscripts(edition: Edition, own: Home, report: Report): Promise<Map<string, Home>> {
  const homes = new Map<string, Home>();
  for (const written of filesOf(edition.data.contents).filter((file) => /\.(?:md|markdown|docx)$/i.test(file))) {
    const { kind, path } = own.repository.files.find(written.replaceAll("\\", "/"));
    if (kind !== "file") continue;
    const { importFiles } = await import("../import/index.ts");
    const folder = join(edition.folder, path);
    const options = { top: "page", language: edition.data.language, within: edition.folder } as const;
    const { files, diagnostics } = await importFiles([folder], overlaySource(new Map()), options).catch((error) => {
      const diagnostics = diagnosticsOf(error);
      if (!diagnostics) throw error;
      return { files: new Map(), diagnostics };
    });
    for (const diagnostic of diagnostics) report({ ...diagnostic, file: path });
    const repository = new Repository(overlaySource(files));
    homes.set(written, { name: `${OWN}--${slugify(path)}`, folder, repository, isImported: true, shown: () => path });
  }
  return homes;
}
