import type { Diagnostic } from "../../../diagnostics/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { isUnread } from "../../../xml/unread.ts";
import type { Book } from "../book.ts";
import { type Survey, targetIdOf } from "../directions/survey.ts";
import { faultInInput, faultOfRecipe, linkToDroppedContent } from "../problems.ts";

/** The ids and links of a book before it is baked, which tell what its recipes dropped or broke. */
export class Inventory {
  /** For each id, that of the nearest element round it that has one. */
  readonly #outerIds = new Map<string, string | undefined>();
  readonly #repeated = new Set<string>();
  readonly #linked = new Set<string>();

  constructor(private readonly book: Book) {
    const visit = (element: XmlElement, outer: string | undefined): void => {
      const id = element.attr("id");
      if (id !== undefined && this.#outerIds.has(id)) this.#repeated.add(id);
      else if (id !== undefined) this.#outerIds.set(id, outer);
      if (element.name === "a") this.#linked.add(targetIdOf(element) ?? "");
      if (element.name === "math") return;
      for (const child of element.children) if (child.kind === "element") visit(child, id ?? outer);
    };
    visit(book.root.raw, undefined);
  }

  /** Leads each link to dropped content to the nearest thing that stood round that content and is still there. */
  redirectLinks({ links, targets: present }: Survey): void {
    for (const link of links) {
      let id = targetIdOf(link);
      if (id === undefined || present.has(id) || !this.#outerIds.has(id)) continue;
      while (id !== undefined && !present.has(id)) id = this.#outerIds.get(id);
      this.book.report(linkToDroppedContent(link, id !== undefined));
      link.setAttr("href", id === undefined ? undefined : `#${id}`);
    }
  }

  /** Repeated ids and links that lead nowhere: warnings where the input is to blame, and errors where a recipe is. */
  faults(): Diagnostic[] {
    const faults: Diagnostic[] = [];
    const counts = new Map<string, number>();
    const links: XmlElement[] = [];
    const count = (element: XmlElement, id: string): void => {
      counts.set(id, (counts.get(id) ?? 0) + 1);
      if (counts.get(id) !== 2) return;
      // A recipe that makes ids from those of the input repeats its own wherever the input does.
      const inherited = this.#repeated.has(id) || (this.#repeated.size > 0 && !this.#outerIds.has(id));
      const inFormula = element.parent?.closest(({ name }) => name === "math");
      faults.push((inherited || inFormula ? faultInInput : faultOfRecipe)(element, `The id "${id}" is used twice.`));
    };
    this.book.root.raw.walk((element) => {
      if (element.name === "a") links.push(element);
      const id = element.attr("id");
      if (id !== undefined) count(element, id);
      return !isUnread(element);
    });
    for (const link of links) {
      const id = targetIdOf(link);
      if (id === undefined || counts.has(id)) continue;
      faults.push((this.#linked.has(id) ? faultInInput : faultOfRecipe)(link, `The link to "#${id}" leads nowhere.`));
    }
    return faults;
  }
}
