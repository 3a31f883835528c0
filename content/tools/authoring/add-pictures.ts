import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, parse, posix } from "node:path";
import { UsageError } from "../../../support/errors.ts";
import { joinPath, type Repository } from "../../source/repository/index.ts";
import { nonPicture } from "../../source/repository/picture-bytes.ts";
import { describeResource } from "../../source/resources/sidecar.ts";
import { escapeAttribute } from "../../xml/index.ts";

/**
 * Copies pictures from anywhere into the media folder of the repository at `root`, and returns a figure of each for the
 * page in the file `page`. A picture whose name is taken by another gets a number.
 */
export function addPictures(root: string, repository: Repository, page: string, pictures: readonly string[]): string {
  const { files, roots } = repository;
  if (files.find(roots.media).kind === "outside") throw new UsageError("The media folder is outside the repository.");
  const contents = pictures.map((picture) => {
    const bytes = readFileSync(picture);
    const what = nonPicture(bytes);
    if (what) throw new UsageError(`${basename(picture)} is not a picture, but ${what}.`);
    return { ...parse(picture.normalize("NFC")), bytes };
  });
  mkdirSync(join(root, roots.media), { recursive: true });
  // Windows and macOS take names that differ in case for the same.
  const taken = new Map(files.entries(roots.media).map(({ name }) => [name.normalize("NFC").toLowerCase(), name]));
  let text = new TextDecoder().decode(files.bytes(page));
  const figures = contents.map(({ name: stem, ext, bytes }) => {
    const nameOf = (copy: number): string => `${stem}${copy > 1 ? `-${copy}` : ""}${ext}`;
    const holds = (name: string): boolean => readFileSync(join(root, roots.media, name)).equals(bytes);
    let name: string | undefined;
    for (let copy = 1; name === undefined; copy++) {
      const other = taken.get(nameOf(copy).toLowerCase());
      if (!other) writeFileSync(join(root, roots.media, nameOf(copy)), bytes, { flag: "wx" });
      if (!other || holds(other)) name = other ?? nameOf(copy);
    }
    taken.set(name.toLowerCase(), name);
    const src = posix.relative(`/${posix.dirname(page)}`, `/${joinPath(roots.media, name)}`);
    const figure = figureOf(freeId(text), src, describeResource(name, bytes).mime_type);
    text += figure;
    return figure;
  });
  return figures.join("\n");
}

function freeId(text: string): string {
  for (let count = 1; ; count++) {
    const id = `figure-${String(count).padStart(5, "0")}`;
    if (!text.includes(id)) return id;
  }
}

function figureOf(id: string, src: string, type: string): string {
  return `<figure id="${id}">
  <media id="${id}-media" alt="">
    <image mime-type="${type}" src="${escapeAttribute(src)}"/>
  </media>
  <caption></caption>
</figure>`;
}
