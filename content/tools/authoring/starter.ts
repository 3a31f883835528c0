import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { assetPath } from "../../../support/assets.ts";
import { Repository } from "../../source/repository/index.ts";
import { escapeAttribute } from "../../xml/index.ts";

export interface NewBook {
  slug: string;
  title: string;
  language: string;
  style: string;
}

const FOLDER = "content/tools/authoring/starter";

/** The files of a small book. In the templates, `{{NAME}}` is a field of the book and `{{uuid}}` a new UUID. */
export function starterFiles(book: NewBook): Map<string, string> {
  const fill = (text: string, markUp: (value: string) => string): string =>
    text.replace(/\{\{(\w+)\}\}/g, (_, name: keyof NewBook | "uuid") =>
      name === "uuid" ? randomUUID() : markUp(book[name]),
    );
  const templates = new Repository(assetPath(FOLDER)).files.walk();
  const files = templates.map(({ path }): [string, string] => [
    path.replace("SLUG", () => book.slug),
    fill(readFileSync(assetPath(FOLDER, path), "utf8"), path.endsWith(".md") ? String : escapeAttribute),
  ]);
  return new Map([...files, [".gitignore", "/out/\n"]]);
}
