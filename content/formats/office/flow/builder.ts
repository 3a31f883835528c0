import type { Block, Inline, List, Marks, Paragraph } from "./model.ts";

/** What the elements round a place say about the text there. */
export interface Setting
  extends Pick<Paragraph, "role" | "level" | "indent" | "align" | "direction" | "tail" | "tone"> {
  marks: Marks;
  listDepth: number;
  inBox: boolean;
}

/** What hangs in front of the next paragraph: a list's mark, or the number of an exercise. */
interface Lead {
  setting: Setting;
  hanging: number;
  list?: List;
  marker?: string;
  inlines: Inline[];
}

/** Gathers runs into paragraphs, and folds white space as a browser does. A paragraph begins with its first run. */
export class FlowBuilder {
  readonly #blocks: Block[] = [];
  #open: Paragraph | undefined;
  #lead: Lead | undefined;
  #anchors: Inline[] = [];
  /** A space or line breaks, which count only if something follows them. */
  #gap: Inline[] = [];

  text(text: string, setting: Setting): void {
    const { marks } = setting;
    if (setting.role === "code") {
      for (const piece of text.split(/([\n\t])/)) {
        if (piece === "\n") this.lineBreak();
        else if (piece) this.add(piece === "\t" ? { kind: "tab" } : { kind: "text", text: piece, marks }, setting);
      }
      return;
    }
    const folded = text.replace(/[ \t\n\r]+/g, " ");
    const words = folded.replace(/^ | $/g, "");
    if (folded.startsWith(" ")) this.#space(marks);
    if (!words) return;
    this.add({ kind: "text", text: words, marks }, setting);
    if (folded.endsWith(" ")) this.#space(marks);
  }

  lineBreak(): void {
    if (this.#open) this.#gap = [...this.#gap.filter(({ kind }) => kind === "break"), { kind: "break" }];
  }

  anchor(name: string | undefined): void {
    if (name) this.#anchors.push({ kind: "anchor", name });
  }

  add(inline: Inline, setting: Setting): void {
    const { inlines } = this.#open ?? this.#begin(setting);
    for (const next of [...this.#gap.splice(0), ...this.#anchors.splice(0), inline]) {
      const last = inlines.at(-1);
      if (next.kind === "text" && last?.kind === "text" && last.marks === next.marks) last.text += next.text;
      else inlines.push(next);
    }
  }

  endParagraph(): void {
    this.#open = undefined;
    this.#gap = [];
  }

  lead(lead: Lead): void {
    this.endLead(true);
    this.#lead = lead;
  }

  /** A mark that no text has followed gets a line to itself. */
  endLead(keepWithNext = false): void {
    this.endParagraph();
    if (this.#lead) this.#begin(this.#lead.setting).keepWithNext = keepWithNext;
    this.endParagraph();
  }

  /** A question stays on the page of its picture. */
  keepWordsWithNext(): void {
    const last = this.#blocks.at(-1);
    if (last?.kind === "paragraph" && !last.inlines.some(({ kind }) => kind === "picture")) last.keepWithNext = true;
  }

  block(block: Block): void {
    this.endLead(true);
    this.#blocks.push(block);
  }

  emptyParagraph(setting: Setting): void {
    this.endLead();
    this.#begin(setting);
    this.endParagraph();
  }

  keepLastWithNext(): void {
    const last = this.#blocks.at(-1);
    if (last?.kind === "paragraph") last.keepWithNext = true;
  }

  /** A builder for a cell. The first one takes the anchors that wait for the table. */
  inner(): FlowBuilder {
    const inner = new FlowBuilder();
    inner.#anchors = this.#anchors.splice(0);
    return inner;
  }

  finish(setting: Setting): Block[] {
    this.endLead();
    const last = this.#blocks.at(-1);
    if (this.#anchors.length > 0)
      (last?.kind === "paragraph" ? last : this.#begin(setting)).inlines.push(...this.#anchors);
    return this.#blocks;
  }

  #space(marks: Marks): void {
    if (this.#open && this.#gap.length === 0) this.#gap.push({ kind: "text", text: " ", marks });
  }

  #begin({ role, level, indent, align, direction, tail, tone }: Setting): Paragraph {
    const paragraph: Paragraph = {
      kind: "paragraph",
      role,
      level,
      indent,
      align,
      direction,
      tail,
      tone,
      hanging: 0,
      inlines: [],
    };
    const lead = this.#lead;
    this.#lead = undefined;
    if (lead) {
      Object.assign(paragraph, {
        hanging: lead.hanging + indent - lead.setting.indent,
        list: lead.list,
        marker: lead.marker,
        inlines: lead.inlines,
      });
      // Centring would take the mark along.
      paragraph.align = "start";
    }
    this.#blocks.push(paragraph);
    this.#open = paragraph;
    return paragraph;
  }
}
