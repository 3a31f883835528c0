import { type PdfFile, pdfDictionary, ref } from "./file.ts";
import { pdfString } from "./objects.ts";

export interface Bookmark {
  level: number;
  title: string;
  /** The number of its anchor. */
  anchor: number;
}

interface Node {
  id: number;
  bookmark?: Bookmark;
  children: Node[];
}

/** Writes the tree of bookmarks, all closed, and returns its root. */
export function writeBookmarks(
  file: PdfFile,
  bookmarks: readonly Bookmark[],
  destinationOf: (anchor: number) => string | undefined,
): number {
  const root: Node = { id: file.reserve(), children: [] };
  const open = [root];
  for (const bookmark of bookmarks) {
    while ((open.at(-1)?.bookmark?.level ?? 0) >= bookmark.level) open.pop();
    const node = { id: file.reserve(), bookmark, children: [] };
    open.at(-1)?.children.push(node);
    open.push(node);
  }
  const write = ({ id, bookmark, children }: Node, [parent, previous, next]: (Node | undefined)[]): void => {
    const to = (node: Node | undefined) => node && ref(node.id);
    const entries = {
      Type: !bookmark && "/Outlines",
      ...{ Parent: to(parent), Prev: to(previous), Next: to(next), First: to(children[0]), Last: to(children.at(-1)) },
      Count: children.length > 0 && (bookmark ? -children.length : children.length),
      Title: bookmark && pdfString(bookmark.title),
      Dest: bookmark && destinationOf(bookmark.anchor),
    };
    file.write(id, pdfDictionary(entries));
    for (const [at, child] of children.entries()) write(child, [{ id, children }, children[at - 1], children[at + 1]]);
  };
  write(root, []);
  return root.id;
}
