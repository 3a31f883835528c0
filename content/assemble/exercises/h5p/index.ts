import type { Exercise, Question } from "../../../../schemas/exercise.ts";
import type { H5pExercises } from "../../../../schemas/hand-offs/h5p.ts";
import { messageOf } from "../../../../support/errors.ts";
import type { Report } from "../../../diagnostics/index.ts";
import { wordsFor } from "../../../languages/index.ts";
import { isInside, isRemote, joinPath, type Repository } from "../../../source/repository/index.ts";
import type { Resources } from "../../../source/resources/resources.ts";
import { decodeXml, SourceText } from "../../../xml/index.ts";
import { mediaOf } from "../html.ts";
import { malformedH5p, missingExercisePicture } from "../problems.ts";
import { Data } from "./data.ts";
import { readQuestion } from "./questions.ts";
import { tagsOf } from "./tags.ts";

interface H5pOptions {
  repository: Repository;
  /** Gets the exercise's pictures. */
  resources: Resources;
  language: string;
  privateAnswers: boolean;
  report: Report;
}

/** Reads an H5P exercise from its folder. Gives nothing where that is missing, or after reporting an error. */
export function readH5p(name: string, options: H5pOptions): H5pExercises[string] | undefined {
  const { repository, report } = options;
  const folders = repository.h5pFolders(name);
  // A name such as "../private/interactives/x" must not publish what is private.
  if (!isInside(folders.public, repository.roots.public)) return undefined;
  const json = (folder: string, file: string): Data => readJson(repository, joinPath(folder, file), report);
  const [about, shown] = [json(folders.public, "h5p.json"), json(folders.public, "content.json")];
  if (about.value === undefined || shown.value === undefined) return undefined;
  const content = options.privateAnswers ? shown.with(json(folders.private, "content.json")) : shown;
  const metadata = json(folders.public, "metadata.json");

  const library = about.get("mainLibrary").text;
  const isSet = library === "H5P.QuestionSet";
  const parts = isSet
    ? content
        .get("questions")
        .list.map((part) => [part.get("library").text.replace(/ .*/, ""), part.get("params")] as const)
    : [[library, content] as const];
  const questions: Question[] = [];
  for (const [kind, params] of parts) {
    const question = readQuestion(kind, params, wordsFor(options.language).conversion);
    if (!question) return { unsupported: kind.replace(/\p{C}/gu, "") };
    questions.push({ ...question, id: isSet ? `${name}_question${questions.length + 1}` : name });
  }
  const exercise = {
    nickname: name,
    tags: tagsOf(metadata),
    stimulus_html: content.get("questionSetStimulus").text,
    questions,
  };
  const homes = options.privateAnswers ? [folders.public, folders.private] : [folders.public];
  const context = metadata.get("context").list.map((entry) => entry.text);
  return { folder: folders.public, exercise, context, pictures: picturesOf(exercise, homes, options) };
}

function picturesOf(
  exercise: Exercise,
  homes: string[],
  { repository, resources, report }: H5pOptions,
): Record<string, string> {
  const files = homes.map((home) => joinPath(home, "content.json"));
  const found = mediaOf(exercise).flatMap((address) => {
    if (isRemote(address)) return [];
    const file = files.map((from) => repository.files.resolve(from, address)).find(({ kind }) => kind === "file");
    if (file) return [[address, resources.add(file.path)]];
    const details = { name: exercise.nickname ?? "", address, reason: "it is not in the repository." };
    report(missingExercisePicture({ file: files[0] ?? "" }, details));
    return [];
  });
  return Object.fromEntries(found);
}

function readJson({ files }: Repository, file: string, report: Report): Data {
  const { kind, path } = files.find(file);
  if (kind !== "file") return new Data(undefined);
  let text = "";
  try {
    // JSON has no declaration, but editors give it the same byte-order marks as XML.
    text = decodeXml(files.bytes(path), path);
    return new Data(JSON.parse(text));
  } catch (error) {
    const offset = /at position (\d+)/.exec(messageOf(error))?.[1];
    const place = offset ? new SourceText(path, text).positionAt(Number(offset)) : { file: path };
    const reason = error instanceof SyntaxError ? "it is not valid JSON." : "it is not saved as UTF-8.";
    report(malformedH5p(place, { file: path, reason }));
    return new Data(undefined);
  }
}
