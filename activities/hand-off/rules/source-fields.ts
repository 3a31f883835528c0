import { NS } from "../../../content/xml/index.ts";
import type { Reach, Rule } from "../rule.ts";

const FIELDS = new Map([
  ["document", ["revised", "canonical-book-uuid"]],
  ["collection", ["revised", "version"]],
]);

/** A page has its date and canonical book, and a collection its date and version. */
export const check: Rule = (file, { output }) => {
  const root = output.source(file);
  const metadata = root.child("metadata");
  return (FIELDS.get(root.name) ?? []).flatMap((name) => {
    const fields = metadata?.elements(name).filter(({ ns }) => ns === NS.mdml) ?? [];
    if (fields.length === 1 && fields[0]?.text().trim()) return [];
    return [{ message: `It needs one md:${name} that is not empty.`, element: metadata ?? root }];
  });
};

export const reach: Reach = {};
