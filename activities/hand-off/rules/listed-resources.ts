import type { Rule } from "../rule.ts";

/** `resources.json` lists exactly the files that are named by their digests, and each has its sidecar. */
export const check: Rule = (file, { output }) => {
  const listed = Object.keys(output.json<object>(file));
  const known = new Set(listed);
  const missing = listed
    .flatMap((name) => [`resources/${name}`, `resources/${name}.json`])
    .filter((path) => !output.has(path));
  const unlisted = output
    .list()
    .filter((path) => /^resources\/[0-9a-f]{40}$/.test(path) && !known.has(path.slice(-40)));
  return [
    ...missing.map((path) => ({ message: `${path} does not exist.` })),
    ...unlisted.map((path) => ({ message: `It does not list ${path}.` })),
  ];
};
