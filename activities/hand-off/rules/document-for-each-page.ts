import type { Rule } from "../rule.ts";

interface Node {
  slug: string;
  contents?: Node[];
}

function pagesOf(node: Node): Node[] {
  return node.contents ? node.contents.flatMap(pagesOf) : [node];
}

/** Each page in the baked metadata has its Word document. A very long slug is cut short in the file's name. */
export const check: Rule = (file, { book, output, input }) => {
  const files = output.list();
  if (file !== files[0]) return [];
  const entries = Object.values(input("metadata").json<Record<string, { tree?: Node }>>(`${book}.baked-metadata.json`));
  return entries
    .flatMap(({ tree }) => (tree ? pagesOf(tree) : []))
    .filter(({ slug }) => !output.has(`${book}/${slug}.docx`))
    .filter(({ slug }) => slug.length <= 60 || !files.some((name) => name.startsWith(`${book}/${slug.slice(0, 60)}`)))
    .map(({ slug }) => ({ message: `The page ${slug} has no document.` }));
};
