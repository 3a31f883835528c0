import type { XmlElement } from "../../xml/index.ts";
import { isUnread } from "../../xml/unread.ts";

const COPY = /^(.*)_copy_(\d+)$/s;

/** Gives the ids of copies: `ID_copy_1`, then `ID_copy_2`. */
export class CopyIds {
  #counts: Map<string, number> | undefined;

  constructor(private readonly root: XmlElement) {}

  next(id: string): string {
    this.#counts ??= copiesIn(this.root);
    const original = COPY.exec(id)?.[1] ?? id;
    const count = (this.#counts.get(original) ?? 0) + 1;
    this.#counts.set(original, count);
    return `${original}_copy_${count}`;
  }

  /** A deep copy in which no id repeats one of the document. */
  clone(element: XmlElement): XmlElement {
    const copy = element.clone();
    const renew = (inner: XmlElement): boolean => {
      const id = inner.attr("id");
      if (id) inner.setAttr("id", this.next(id));
      return !isUnread(inner);
    };
    if (renew(copy)) copy.walk(renew);
    return copy;
  }
}

/** A file that was baked before holds copies already. */
function copiesIn(root: XmlElement): Map<string, number> {
  const counts = new Map<string, number>();
  root.walk((element) => {
    const id = element.attr("id");
    const [, original, count] = (id?.includes("_copy_") && COPY.exec(id)) || [];
    if (original !== undefined) counts.set(original, Math.max(Number(count), counts.get(original) ?? 0));
    return !isUnread(element);
  });
  return counts;
}
