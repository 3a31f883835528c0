import { page, png, repositoryFiles, uuidOf } from "./books.ts";

// The test vector of enki.
export const BOOK = "30189442-6998-4686-ac05-ed152b91b9de";
const GUIDE = "0c641ba1-5fab-4a9b-b272-5b64cb45dce1";
export const GUIDE_ID = "c7edc845-b7d4-580c-a206-b3c3cad96bae";
export const GUIDE_SLUG = "super--teachers-guide";

export function ancillary(id: string, title: string, content: string, fields = "") {
  return page(id, content, { title, className: "super" }).replace("</metadata>", `${fields}</metadata>`);
}

/** A book whose one chapter has an ancillary between its two sections. */
export function bookWithGuide(advice = "Start slowly.") {
  const tags = [uuidOf("m1"), `${BOOK}:${uuidOf("m1").toUpperCase()}`, "https://openstax.org/orn/book/x"];
  const fields = `<md:abstract>How to <emphasis>teach</emphasis> it.</md:abstract>
<md:super><md:subject-name>Math</md:subject-name><md:tags>${tags.map((tag) => `<md:tag type="practice">${tag}</md:tag>`).join("")}</md:tags></md:super>`;
  const content = `<para id="p">${advice} See <link document="m3" target-id="last">the end</link> and <link target-id="f"/>: <m:math><m:mi>x</m:mi></m:math></para>
<figure id="f"><media id="pic" alt="A key"><image mime-type="image/png" src="../../media/key.png"/></media></figure>`;
  const files = repositoryFiles([{ slug: "demo", entries: [{ title: "One", entries: ["m1", "m2", "m3"] }] }], {
    m1: page("m1", '<para id="p">First.</para>'),
    m2: ancillary("m2", "Teacher's Guide", content, fields).replace(uuidOf("m2"), GUIDE),
    m3: page("m3", '<para id="last">Last.</para>'),
  });
  const collection = "collections/demo.collection.xml";
  return { ...files, [collection]: String(files[collection]).replace(uuidOf("demo"), BOOK), "media/key.png": png() };
}
