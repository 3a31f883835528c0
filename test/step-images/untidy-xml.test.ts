import { expect, test } from "vitest";
import { NS } from "../../content/xml/index.ts";
import { page, png, repositoryFiles } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { Steps } from "../support/steps.ts";

const CONTENT = `<para id="p">Naïve <term>café</term> &amp; <m:math><m:mi>µ</m:mi></m:math>: <link target-id="f"/></para>
<figure id="f"><media id="m" alt="Crème
brûlée"><image mime-type="image/png" src="../../media/crème.png"/></media></figure>
<code id="c" display="block">a
  b</code>`;

type Save = (xml: string) => string | Uint8Array;

/** The web archive of a book whose every XML file is saved in this way. */
async function archiveOf(save: Save, extra = "") {
  const book = { slug: "été", title: "Été", entries: [{ title: "Ça va", entries: ["m1"] }] };
  const files = repositoryFiles([book], { m1: page("m1", CONTENT + extra, { title: "Émile" }) });
  const saved = Object.entries(files).map(([file, xml]) => [file, save(String(xml))]);
  const repository = tempFolder({ ...Object.fromEntries(saved), "media/crème.png": png() });
  const archive = await new Steps(repository, { params: { print: false } }).run("jsonify");
  return Object.fromEntries(archive.list().map((file) => [file, archive.text(file)]));
}

const declared = (encoding: string, xml: string) => `<?xml version='1.0' encoding='${encoding}'?>\n${xml}`;
const crlf = (xml: string) => xml.replaceAll("\n", "\r\n");
const otherPrefixes = (xml: string) =>
  xml
    .replace(`xmlns="${NS.cnxml}"`, `xmlns:c="${NS.cnxml}"`)
    .replace(/(<\/?)(?=(?:document|title|metadata|content|para|term|link|figure|media|image|code)\b)/g, "$1c:")
    .replace(/(<\/?|xmlns:)(m|md|col)(?=[:=])/g, "$1x$2");

let clean: ReturnType<typeof archiveOf> | undefined;

test.for<[string, Save]>([
  ["UTF-8 with a byte-order mark and CRLF", (xml) => `\uFEFF${crlf(declared("utf-8", xml))}`],
  ["UTF-16, little-endian", (xml) => Buffer.from(`\uFEFF${crlf(declared("UTF-16", xml))}`, "utf16le")],
  ["UTF-16, big-endian, undeclared", (xml) => Buffer.from(`\uFEFF${xml}`, "utf16le").swap16()],
  ["declared Latin-1", (xml) => Buffer.from(declared("ISO-8859-1", xml), "latin1")],
  ["old Macintosh line ends", (xml) => xml.replaceAll("\n", "\r")],
  ["other namespace prefixes", otherPrefixes],
])("XML in %s gives the clean file's archive", async ([, save]) => {
  clean ??= archiveOf((xml) => xml);
  expect(Object.values(await clean).join()).toContain("Naïve");
  expect(await archiveOf(save)).toEqual(await clean);
});

test("declared Windows-1252 gives the clean file's archive", async () => {
  const extra = '<para id="q">“5 €”</para>';
  const codes: Record<string, string> = { "“": "\x93", "”": "\x94", "€": "\x80" };
  const save: Save = (xml) =>
    Buffer.from(
      declared("windows-1252", xml).replace(/[“”€]/g, (sign) => codes[sign] ?? ""),
      "latin1",
    );
  expect(await archiveOf(save, extra)).toEqual(await archiveOf((xml) => xml, extra));
});

test("a code page that is not declared is an error that names the place and the cure", async () => {
  const files = repositoryFiles([{ slug: "demo", entries: ["m1"] }], {});
  const steps = new Steps(
    tempFolder({ ...files, "modules/m1/index.cnxml": Buffer.from(page("m1", CONTENT), "latin1") }),
  );
  await expect(steps.run("assemble")).rejects.toThrow("not valid UTF-8");
  expect(steps.diagnostics).toMatchObject([
    { file: "modules/m1/index.cnxml", line: 9, column: 16, hint: expect.stringContaining("encoding") },
  ]);
});
