import { XmlText } from "./tree.ts";

// Work that moves a text about without reading it would do the same with any other text. So when only such texts have
// changed, its earlier output can be corrected, and the work need not be done again. This records what it takes.

/** A text, or content that the parser passed over, by its bytes in the parsed file. */
export interface Origin {
  start: number;
  end: number;
  isRead: boolean;
  watch: Watch;
}

/** Where the writer has put each of them in one file. */
export interface Marks {
  origins: Origin[];
  offsets: number[];
}

/** What became of the texts of one parsed file. */
export class Watch {
  readonly origins: Origin[] = [];
  /** No text that is unread matches any of these, and the work may depend on that. */
  readonly patterns = new Set<RegExp>();

  origin(start: number, end: number): Origin {
    const origin = { start, end, isRead: false, watch: this };
    this.origins.push(origin);
    return origin;
  }

  /** White space is looked at too often to be worth watching. */
  text(value: string, start: number, end: number): XmlText {
    return /\S/.test(value) ? new WatchedText(value, this.origin(start, end)) : new XmlText(value);
  }
}

/** A text that knows whether it has been read. It behaves like any other. */
export class WatchedText extends XmlText {
  /** For those who only copy it. */
  declare unseen: string;

  constructor(
    value: string,
    readonly origin: Origin,
  ) {
    super(value);
  }

  override clone(): XmlText {
    return new WatchedText(this.unseen, this.origin);
  }

  static {
    Object.defineProperty(WatchedText.prototype, "value", {
      get(this: WatchedText): string {
        this.origin.isRead = true;
        return this.unseen;
      },
      set(this: WatchedText, value: string): void {
        if (this.origin) this.origin.isRead = true;
        this.unseen = value;
      },
    });
  }
}

/** Whether a text matches a pattern that has no state. A "no" does not count as reading it. */
export function textMatches(text: XmlText, pattern: RegExp): boolean {
  if (!(text instanceof WatchedText)) return pattern.test(text.value);
  if (pattern.test(text.unseen)) return Boolean(text.value);
  text.origin.watch.patterns.add(pattern);
  return false;
}

/** Whether a text is known not to be blank. That does not count as reading it, since no edit makes it blank. */
export function hasWords(text: XmlText): boolean {
  return text instanceof WatchedText && !text.origin.isRead;
}
