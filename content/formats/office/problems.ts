import { problem } from "../../diagnostics/index.ts";

export const templateUnusable = problem<{ program: string; reason: string }>("template-unusable", {
  severity: "error",
  about: "A Word or PowerPoint template in the repository's folder templates/ is damaged, or is no such template.",
  message: ({ program, reason }) => `This file cannot be used as a ${program} template, because ${reason}.`,
  hint: ({ program }) =>
    `Open it in ${program} and save it again without a password, or remove it to get the usual look.`,
});
