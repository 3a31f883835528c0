import type { Paragraph } from "../flow/model.ts";
import { sizeToFit, textHeight } from "./fitting.ts";
import type { Box, Layout } from "./layouts.ts";
import type { Slide } from "./slide.ts";

const GAP = 12;
/** The share of the room that a caption takes before its text shrinks, and the most that it may take. */
const [USUAL, MOST] = [0.215, 0.435];

/** Shares a slide between a figure or table and its caption. */
export class Caption {
  /** What is left for the figure or table. */
  readonly room: Box;
  readonly layout: Layout;
  /** What does not fit, and must follow on slides of its own. */
  readonly overflow: Paragraph[];
  readonly #shown: Paragraph[];
  readonly #size: number;

  constructor(
    paragraphs: Paragraph[],
    private readonly content: Box,
  ) {
    this.#size = sizeToFit(paragraphs, { width: content.width, height: content.height * USUAL }, [16, 14, 13]);
    const heightOf = (count: number): number => textHeight(paragraphs.slice(0, count), this.#size, content.width);
    let count = 0;
    while (count < paragraphs.length && heightOf(count + 1) <= content.height * MOST) count++;
    this.#shown = paragraphs.slice(0, count);
    this.overflow = paragraphs.slice(count);
    this.layout = count > 0 ? "captioned" : "bare";
    this.room = { ...content, height: content.height - (count > 0 ? heightOf(count) + GAP : 0) };
  }

  /** Below something that takes this much of the room. */
  put(slide: Slide, taken = this.room.height): void {
    if (this.#shown.length === 0) return;
    const { content } = this;
    const y = content.y + Math.min(taken + GAP, this.room.height) + GAP;
    slide.fill("caption", this.#shown, this.#size, { ...content, y, height: content.y + content.height - y });
  }
}
