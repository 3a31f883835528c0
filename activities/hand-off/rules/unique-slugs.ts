import { bookOf, pagesOf, uuidOf } from "../../../support/web-names.ts";
import type { Rule } from "../rule.ts";

/** No two pages of the baked metadata's tree share a slug or an id. */
export const check: Rule = function* (file, { output }) {
  const slugs = new Map<string, string>();
  const ids = new Set<string>();
  for (const page of pagesOf(bookOf(output.json(file)).tree)) {
    const id = uuidOf(page);
    const first = slugs.get(page.slug);
    if (first) yield { message: `The pages ${first} and ${id} share the slug "${page.slug}".` };
    if (ids.has(id)) yield { message: `Two pages have the id ${id}.` };
    slugs.set(page.slug, id);
    ids.add(id);
  }
};
