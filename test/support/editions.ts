import { page, png, repositoryFiles } from "./books.ts";

const figure = (id: string) =>
  `<figure id="${id}"><media id="${id}-m" alt="A picture"><image mime-type="image/png" src="../../media/a.png"/></media></figure>`;

/** A book of two chapters. Every such book has the same page ids, UUIDs, element ids and picture name. */
export function sourceBook(slug: string, { licence = "by/4.0", text = "", shade = 1 } = {}) {
  const files = repositoryFiles(
    [
      {
        slug,
        entries: [
          { title: `Heat of ${slug}`, entries: ["m1", "m2"] },
          { title: `Light of ${slug}`, entries: ["m3", "m4"] },
        ],
      },
    ],
    {
      m1: page("m1", `<para id="p">One</para>${figure("f")}`),
      m2: page("m2", `<para id="p">Two</para>${figure("f")}`),
      m3: page(
        "m3",
        `<para id="p">See <link document="m1" target-id="f"/> and <link document="m2" target-id="f"/>, or <link document="m2">these words</link>. ${text}</para>\n${figure("f")}`,
      ),
      m4: page("m4", `<para id="p">Four</para>`, {
        after:
          '<glossary><definition id="d"><term>ray</term><meaning id="dm">a line of light</meaning></definition></glossary>',
      }),
    },
  );
  const file = `collections/${slug}.collection.xml`;
  const collection = String(files[file])
    .replace("by/4.0", licence)
    .replace("<col:collection ", `<col:collection authors="Writer of ${slug}" `);
  return { ...files, [file]: collection, "media/a.png": png(4, 3, shade) };
}

export function inFolder(folder: string, files: Record<string, string | Uint8Array>) {
  return Object.fromEntries(Object.entries(files).map(([path, data]) => [`${folder}/${path}`, data]));
}
