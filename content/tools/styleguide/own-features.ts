import type { GeneratedPage, StyleConfig } from "../../../schemas/style/index.ts";
import { escapeAttribute } from "../../xml/index.ts";
import { exercise, type Feature, QUESTION } from "./features.ts";

const TEXT = '<para id="text">Clouds form when rising air cools.</para>';
const PROSE = /summary|reference|reading|^key-|formula|video/;

const classesIn = (selector: string): string[] => selector.match(/(?<=\.)[\w-]+/g) ?? [];

const box = (tag: string, classes: string, content: string): string =>
  `<${tag} id="${tag}" class="${escapeAttribute(classes)}"><title>Its own title</title>${content}</${tag}>`;

/** A sample for each note, generated page and place for exercises that a config names. */
export function featuresOf(style: StyleConfig): Feature[] {
  const places = Object.keys(style.exercises ?? {});
  const withExercises = new Set(places.flatMap(classesIn));
  const exercises = exercise("first") + (style.questions ? QUESTION : exercise("second", 5));

  const notes = Object.entries(style.notes ?? {}).map(([key, rule]): Feature => {
    const hasExercises =
      withExercises.has(key) || (typeof rule === "object" && ("solutions" in rule || "exercises" in rule));
    const classes = key.replaceAll(".", " ");
    const content = box("note", classes, hasExercises ? exercises : TEXT);
    return { group: "Notes", title: classes, about: `A note of the class ${classes}.`, content };
  });

  const ends = { section: style.sectionPages, chapter: style.chapterPages, book: style.bookPages };
  const pages = Object.entries(ends).flatMap(([end, specs]) =>
    flatten(specs).flatMap((spec): Feature[] => {
      const group = "Generated pages";
      if (spec.kind === "citations") return [{ group, ...CITATION }];
      const name = spec.select ? classesIn(spec.select)[0] : (spec.collect ?? spec.name);
      if (!name || spec.pages || (spec.kind ?? "collection") !== "collection") return [];
      const hasExercises = withExercises.has(name) || (withExercises.has("os-eoc") && !PROSE.test(name));
      const about = `What has the class ${name} moves to the end of the ${end}.`;
      return [{ group, title: name, about, content: box("section", name, hasExercises ? exercises : TEXT) }];
    }),
  );

  const shown = new Set([...notes, ...pages].map(({ title }) => title));
  const staying = [...places, ...Object.keys(style.sections ?? {})].filter((selector) => !selector.includes("$"));
  const sections = [...new Set(staying.flatMap(classesIn))]
    .filter((name) => !shown.has(name) && !name.startsWith("os-"))
    .map((name) => ({
      group: "Sections",
      title: name,
      about: `A section of the class ${name}.`,
      content: box("section", name, withExercises.has(name) ? exercises : TEXT),
    }));
  return [...notes, ...sections, ...pages];
}

const CITATION = {
  title: "citations",
  about: "The reference inside each citation moves to the end of the book.",
  content:
    '<para id="text">Rain fell for a week.<cite target-id="source"><note id="source" class="reference" display="inline">Station log, April.</note></cite></para>',
};

function flatten(specs: GeneratedPage[] = []): GeneratedPage[] {
  return specs.flatMap((spec) => [spec, ...(spec.pages ?? [])]);
}
