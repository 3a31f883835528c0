import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseXml, serialize, type XmlElement } from "../../content/xml/index.ts";
import { sha256 } from "../../store/disk.ts";

export interface Factors {
  pages: number;
  pictures: number;
}

function write(path: string, data: string | Buffer): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, data);
}

function named(root: XmlElement, name: string): XmlElement[] {
  return root.findAll((element) => element.name === name);
}

/** Copies a repository in the usual layout with only its first book, whose chapters or pictures are multiplied. */
export function enlarge(source: string, target: string, factors: Factors): void {
  cpSync(source, target, { recursive: true, filter: (path) => !path.endsWith("/.git") });
  const edit = (path: string, change: (root: XmlElement) => void, saveAs = path): void => {
    const root = parseXml(readFileSync(join(target, path)), path);
    change(root);
    write(join(target, saveAs), serialize(root));
  };
  let collectionFile = "";
  edit("META-INF/books.xml", (root) => {
    const [first, ...others] = root.elements("book");
    for (const book of others) book.remove();
    collectionFile = join("META-INF", first?.attr("href") ?? "");
  });
  edit(collectionFile, (collection) => {
    const chapters = collection.child("content")?.elements("subcollection") ?? [];
    const ids = chapters.flatMap((chapter) => named(chapter, "module")).map((page) => page.attr("document") ?? "");
    for (const id of ids)
      edit(`modules/${id}/index.cnxml`, (page) => addPictures(page, join(target, "modules", id), factors.pictures));
    for (let copy = factors.pages - 1; copy > 0; copy--) {
      const copies = chapters.map((chapter) => chapter.clone());
      for (const chapter of copies) rename(chapter, ids, copy);
      chapters.at(-1)?.after(copies);
      for (const id of ids)
        edit(`modules/${id}/index.cnxml`, (page) => rename(page, ids, copy), `modules/${id}0${copy}/index.cnxml`);
    }
  });
}

function rename(root: XmlElement, ids: string[], copy: number): void {
  root.walk((element) => {
    const [document, text] = [element.attr("document"), element.text()];
    if (document && ids.includes(document)) element.setAttr("document", `${document}0${copy}`);
    if (element.name === "content-id") element.replaceChildren(`${text}0${copy}`);
    if (element.name === "uuid") element.replaceChildren(sha256(text + copy).slice(0, 8) + text.trim().slice(8));
    if (element.name === "title" && element.parent?.name === "subcollection") element.append(` ${copy}`);
  });
}

/** Readers of pictures ignore bytes after the end, which make each copy a file of its own. */
function addPictures(page: XmlElement, folder: string, factor: number): void {
  for (const media of named(page, "media")) {
    const src = media.child("image")?.attr("src");
    for (let copy = 1; src && copy < factor; copy++) {
      const [added, name] = [media.clone(), src.replace(/(\.\w+)$/, `-copy${copy}$1`)];
      write(join(folder, name), Buffer.concat([readFileSync(join(folder, src)), Buffer.alloc(copy, " ")]));
      for (const element of [added, ...added.findAll(() => true)]) element.setAttr("id", undefined);
      added.child("image")?.setAttr("src", name);
      media.after(added);
    }
  }
}
