import { isReworded, type Reach, type Rule, type Violation } from "../rule.ts";

export const check: Rule = (file, { output }) => {
  const seen = new Set<string>();
  const violations: Violation[] = [];
  output.elements(file).walk((element) => {
    const id = element.attr("id");
    if (id === undefined) return;
    if (seen.has(id)) violations.push({ message: `The id "${id}" is used twice.`, element });
    seen.add(id);
  });
  return violations;
};

export const reach: Reach = { ignores: isReworded };
