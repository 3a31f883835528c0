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
    const classes = key.replaceAll(".", " ").trim();
    const place = typeof rule === "object" && "within" in rule ? rule.within : undefined;
    const note = box("note", classes, hasExercises ? exercises : TEXT);
    const about = `A note of the class ${classes}${place ? `, within ${place}` : ""}.`;
    return { group: "Notes", title: classes, about, ...(place ? placed(note, place) : { content: note }) };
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

/** Puts content where a selector finds it: on that kind of page, and in an element for each of the selector's steps. */
function placed(content: string, selector: string): Pick<Feature, "content" | "on"> {
  const steps = (selector.split(",")[0] ?? "").split(/[\s>]+/).filter(Boolean);
  const on = (["introduction", "appendix"] as const).find((kind) => steps.some((step) => step.includes(kind)));
  const around = steps.filter((step) => !/page|chapter\b(?!-)|\$unit|\$book/.test(step) && !(on && step.includes(on)));
  const wrap = (inner: string, step: string, depth: number): string => {
    const [tag = "section"] = /(?<=\$|type="?)(?:note|example)/.exec(step) ?? [];
    const classes = escapeAttribute(classesIn(step).join(" "));
    return `<${tag} id="around-${depth}" class="${classes}"><title>Around the note</title>${inner}</${tag}>`;
  };
  return { on, content: around.reduceRight(wrap, content) };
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
