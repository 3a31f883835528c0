import { posix } from "node:path";
import { percentDecode } from "../../../support/web-names.ts";
import type { Rule, Violation } from "../rule.ts";

/** The page of an ancillary is well-formed, and its own folder has every file and id that it refers to. */
export const check: Rule = (file, { output }) => {
  const elements = output.elements(file).findAll(() => true);
  const ids = new Set(elements.map((element) => element.attr("id")));
  const violations: Violation[] = [];
  for (const element of elements) {
    const address = percentDecode(element.attr("src") ?? element.attr("href") ?? "");
    const isFile = /^\.\.?\/resources\//.test(address);
    const path = posix.join(posix.dirname(file), address.replace(/[?#].*/s, ""));
    if (isFile ? !output.has(path) : /^#./.test(address) && !ids.has(address.slice(1))) {
      violations.push({ message: `The page refers to ${address}, which the ancillary does not have.`, element });
    }
  }
  return violations;
};
