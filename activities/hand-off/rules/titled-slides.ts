import { isRestamped, officeFile } from "../archive.ts";
import type { Reach, Rule } from "../rule.ts";

/** A deck has slides, and each has a title, by which the outline and screen readers know it. */
export const check: Rule = function* (file, { output }) {
  const slides = [...officeFile(output, file).parts].filter(([, root]) => root.name === "sld");
  if (slides.length === 0) yield { message: "It has no slides." };
  for (const [name, slide] of slides) {
    const title = slide.find(
      (element) => element.name === "ph" && /^(title|ctrTitle)$/.test(element.attr("type") ?? ""),
    );
    if (
      !title
        ?.closest((element) => element.name === "sp")
        ?.text()
        .trim()
    )
      yield { message: `${name} has no title.` };
  }
};

export const reach: Reach = { ignores: isRestamped };
