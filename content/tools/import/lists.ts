import type { XmlElement } from "../../xml/index.ts";
import { cnxml } from "./manuscript.ts";

export interface ItemMark {
  /** Items with the same key may belong to one list. */
  key: string;
  level: number;
  indent: number;
  /** CNXML's `number-style`. It is missing for a bullet. */
  style?: string | undefined;
  number: number;
}

interface Open extends ItemMark {
  list: XmlElement;
  item: XmlElement;
}

/** Builds nested lists out of paragraphs that only know their level. */
export class Lists {
  #open: Open[] = [];

  constructor(private readonly blocks: XmlElement[]) {}

  /** The block before, unless that is a list. */
  get last(): XmlElement | undefined {
    return this.#open.length === 0 ? this.blocks.at(-1) : undefined;
  }

  /** Adds blocks that end every list. */
  after(blocks: XmlElement[]): void {
    this.#open = [];
    this.blocks.push(...blocks);
  }

  item(para: XmlElement, mark: ItemMark): void {
    // People also nest a list by indenting it, or by choosing "List Bullet 2".
    const depth = (open: Open): number =>
      open.level - mark.level || (Math.abs(open.indent - mark.indent) > 150 ? open.indent - mark.indent : 0);
    this.#open = this.#open.filter((open) => depth(open) <= 0);
    const top = this.#open.at(-1);
    const beside = top && depth(top) === 0 ? this.#open.pop() : undefined;
    const item = cnxml("item", {}, para);
    const goesOn = beside?.key === mark.key && (!mark.style || beside.number + 1 === mark.number);
    const numbering = mark.style && {
      "list-type": "enumerated",
      "number-style": mark.style,
      "start-value": mark.number !== 1 && mark.number,
    };
    const list = goesOn ? beside.list : cnxml("list", numbering || {});
    if (!goesOn) this.#add(list);
    this.#open.push({ ...mark, list: list.append(item), item });
  }

  /** Adds a further paragraph to the item of this level, or to the one that it lines up with. */
  within(para: XmlElement, level: number | undefined, indent: number): void {
    this.#open = this.#open.filter((open) => (level === undefined ? open.indent <= indent : open.level <= level));
    this.#add(para);
  }

  #add(block: XmlElement): void {
    const item = this.#open.at(-1)?.item;
    if (item) item.append(block);
    else this.blocks.push(block);
  }
}
