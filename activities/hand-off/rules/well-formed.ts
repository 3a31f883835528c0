import { isReworded, type Reach, type Rule } from "../rule.ts";

export const check: Rule = (file, { output }) => {
  output.elements(file);
  return [];
};

export const reach: Reach = { ignores: isReworded };
