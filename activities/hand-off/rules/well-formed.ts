import type { Rule } from "../rule.ts";

export const check: Rule = (file, { output }) => {
  output.elements(file);
  return [];
};
