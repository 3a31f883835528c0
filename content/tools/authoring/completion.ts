import { posix } from "node:path";
import { isToolFile } from "../../source/checks/files.ts";
import type { Survey } from "../../source/checks/survey.ts";

export interface Suggestion {
  kind: "file" | "page" | "id";
  value: string;
  detail: string;
  /** Whether it is the likelier choice, such as a picture that no page shows yet. */
  fresh: boolean;
}

/** The suggestions replace the text from `start` to `end`. */
export interface Completion {
  start: number;
  end: number;
  suggestions: Suggestion[];
}

const OPEN_VALUE = /^<(?:[\w.-]+:)?([\w-]+)(?:[^>"']|"[^"]*"|'[^']*')*\s([\w:-]+)\s*=\s*(?:"([^"]*)|'([^']*))$/;
const WITH_ID = /<(?:[\w.-]+:)?([\w-]+)(?:[^<>"']|"[^<"]*"|'[^<']*')*?\sid\s*=\s*["']([^"'<>]+)["']/g;
const FILE_TYPES: Readonly<Record<string, RegExp>> = {
  image: /\.(?:jpe?g|png|gif|svg|webp|avif|tiff?|bmp|eps)$/i,
  iframe: /\.x?html?$/i,
};

/** What the attribute value at an offset may be. It reads text, because a file is malformed while one types a tag. */
export function complete(survey: Survey, file: string, text: string, offset: number): Completion | undefined {
  const tagStart = text.lastIndexOf("<", offset - 1);
  const [, element, attribute, doubleQuoted, singleQuoted] = OPEN_VALUE.exec(text.slice(tagStart, offset)) ?? [];
  const typed = doubleQuoted ?? singleQuoted;
  if (!element || !attribute || typed === undefined) return undefined;
  const after = /^[^<>]*/.exec(text.slice(offset, offset + 2000))?.[0] ?? "";
  const rest = (doubleQuoted === undefined ? /^[^'=\n]*(?=')/ : /^[^"=\n]*(?=")/).exec(after)?.[0] ?? "";
  const tag = text.slice(tagStart, offset) + after;

  const suggest = (): Suggestion[] => {
    if (attribute === "document") return pages(survey, element === "module");
    if (attribute === "url") return exercises(survey);
    if (["src", "thumbnail", "resource", "longdesc"].includes(attribute)) {
      return files(survey, file, attribute === "longdesc" ? undefined : FILE_TYPES[element]);
    }
    if (attribute !== "target-id") return [];
    const document = /\sdocument\s*=\s*["']([^"']+)/.exec(tag)?.[1];
    const other = document ? survey.pages.get(document) : undefined;
    return ids(!document || other?.file === file ? text : (other?.source?.text ?? ""));
  };
  return { start: offset - typed.length, end: offset + rest.length, suggestions: suggest() };
}

function pages({ pages: all, holders }: Survey, forCollection: boolean): Suggestion[] {
  return [...all.values()].map(({ id, title }) => ({
    kind: "page",
    value: id,
    detail: holders.has(id) ? title : `${title} (in no book)`,
    fresh: holders.has(id) !== forCollection,
  }));
}

function ids(text: string): Suggestion[] {
  const found = [...text.replace(/<!--.*?-->/gs, "").matchAll(WITH_ID)].filter(([, name]) => name !== "document");
  const names = new Map(found.map(([, name = "", id = ""]) => [id, name]));
  return [...names].map(([value, detail]) => ({ kind: "id", value, detail, fresh: detail !== "para" }));
}

function files({ repository, pages: all }: Survey, from: string, type: RegExp | undefined): Suggestion[] {
  const used = new Set([...all.values()].flatMap((page) => page.references.map(({ written }) => written)));
  const folder = posix.dirname(from);
  return [repository.roots.media, folder]
    .filter((root) => repository.files.find(root).kind === "folder")
    .flatMap((root) => repository.files.walk(root))
    .filter(
      ({ kind, name, path }) => kind === "file" && path !== from && !isToolFile(name) && (type?.test(name) ?? true),
    )
    .map(({ path }) => {
      const value = posix.relative(`/${folder}`, `/${path}`);
      return { kind: "file", value, detail: used.has(value) ? "in use" : "not used yet", fresh: !used.has(value) };
    });
}

function exercises({ repository: { files: all, roots } }: Survey): Suggestion[] {
  const entries = all.find(roots.public).kind === "folder" ? all.entries(roots.public) : [];
  return entries
    .filter(({ kind }) => kind === "folder")
    .map(({ name }) => ({ kind: "file", value: `{INTERACTIVES_ROOT}/${name}`, detail: "H5P exercise", fresh: true }));
}
