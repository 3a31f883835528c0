import { createHash } from "node:crypto";
import { type PdfFile, ref } from "./file.ts";
import { type PdfObject, REFERENCE, type TypstPdf, textOf } from "./objects.ts";

/** Pictures and colour profiles, which several signatures may hold. */
const SHARED = /^\[\/ICCBased|^<<\n\/Length \d+\n(\/Type \/XObject\n\/Subtype \/Image|\/N \d)/;

/** Copies objects, with all that they refer to, from one PDF to another. */
export class Copier {
  readonly #waiting: [id: number, object: PdfObject][] = [];

  constructor(
    private readonly from: TypstPdf,
    private readonly to: PdfFile,
    /** The new number of each old object. What is in it at the start is not copied. */
    private readonly ids: Map<number, number>,
    /** The objects of the new file that are kept only once, by their digests. */
    private readonly shared: Map<string, number>,
  ) {}

  /** The text with the new numbers in its references. */
  renumber(text: string): string {
    return text.replace(REFERENCE, (_, old: string) => ref(this.idOf(Number(old))));
  }

  idOf(old: number): number {
    let id = this.ids.get(old);
    if (id !== undefined) return id;
    const object = this.from.object(old);
    if (SHARED.test(object.head)) id = this.#share(object);
    else {
      id = this.to.reserve();
      this.#waiting.push([id, object]);
    }
    this.ids.set(old, id);
    return id;
  }

  /** Hands `write` each object that has been referred to, with its references renumbered. */
  drain(write: (id: number, object: PdfObject) => void): void {
    for (let next = this.#waiting.pop(); next; next = this.#waiting.pop()) {
      const [id, object] = next;
      object.head = this.renumber(object.head);
      write(id, object);
    }
  }

  #share(object: PdfObject): number {
    const text = textOf({ ...object, head: this.renumber(object.head) });
    const digest = createHash("sha256")
      .update(text)
      .update(object.stream ?? "")
      .digest("base64");
    const id = this.shared.get(digest) ?? this.to.add(text, object.stream);
    this.shared.set(digest, id);
    return id;
  }
}
