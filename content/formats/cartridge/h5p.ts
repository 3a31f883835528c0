import { readH5p } from "../../assemble/exercises/h5p/index.ts";
import { renderExercise } from "../../assemble/exercises/render.ts";
import { typesetTex } from "../../assemble/tex.ts";
import { isHidden, typeOf } from "../../book/index.ts";
import { isError, type Report } from "../../diagnostics/index.ts";
import type { Repository } from "../../source/repository/index.ts";
import { Resources } from "../../source/resources/index.ts";
import { NS, type XmlElement } from "../../xml/index.ts";

/**
 * The H5P exercises that a book embeds, read again for their answers, since the book itself is built without the private
 * ones. The repository has none of their pictures, so a picture in a feedback becomes its alt text.
 */
export async function h5pAnswers(
  book: XmlElement,
  repository: Repository,
  language: string,
  privateAnswers: boolean,
  report: Report,
): Promise<Map<string, XmlElement>> {
  const names = new Set<string>();
  book.walk((element) => {
    const isH5p =
      typeOf(element) === "injected-exercise" && !/^https?:/.test(element.attr("data-injected-from-url") ?? "");
    if (isH5p) names.add(element.attr("data-injected-from-nickname") ?? "");
    return element.ns === NS.xhtml;
  });
  // Earlier steps have reported the warnings, but have not read a private part.
  const quiet = (): void => undefined;
  const exercises = new Map<string, XmlElement>();
  for (const name of names) {
    const read = readH5p(name, {
      repository,
      resources: new Resources(repository),
      language,
      privateAnswers,
      report: (one) => isError(one) && report(one),
    });
    if (!read || !("exercise" in read)) continue;
    const element = renderExercise({ ...read, url: "", pictures: {} });
    for (const hidden of element.findAll(isHidden)) hidden.remove();
    await typesetTex(
      element.findAll((one) => one.attr("data-math") !== undefined),
      quiet,
    );
    exercises.set(name, element);
  }
  return exercises;
}
