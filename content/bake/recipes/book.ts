import { NS, type SerializeOptions, type XmlElement } from "../../xml/index.ts";
import { Document, type DocumentOptions } from "./document.ts";
import type { Element } from "./element.ts";

export type Platform = "print" | "web";

export interface PictureSize {
  width: number;
  height: number;
}

export interface BookOptions extends DocumentOptions {
  /** The default is print. */
  platform?: Platform;
  /** The size in pixels of the picture at an `img`'s address. */
  pictureSize?: (src: string) => PictureSize | undefined;
}

/** An assembled book. Its searches look inside a formula only if the selector names a part of one. */
export class Book extends Document {
  readonly #platform: Platform;
  #askedForPlatform = false;
  readonly pictureSize: (src: string) => PictureSize | undefined;

  constructor(source: XmlElement | string | Uint8Array, options: BookOptions = {}) {
    super(source, options);
    this.#platform = options.platform ?? "print";
    this.pictureSize = options.pictureSize ?? (() => undefined);
  }

  protected override skipsMath(): boolean {
    return true;
  }

  get platform(): Platform {
    this.#askedForPlatform = true;
    return this.#platform;
  }

  /** @internal */
  get wantsPictureSizes(): boolean {
    return this.#platform === "web";
  }

  /** Until a recipe asks for the platform, the book is the same for print and web, and one bake serves both. */
  get dependsOnPlatform(): boolean {
    return this.#askedForPlatform;
  }

  get body(): Element {
    return this.root.firstOrThrow("> body");
  }

  get title(): string {
    const title = this.first('> body > [data-type="metadata"] > [data-type="document-title"]');
    return (title ?? this.first("> head > title"))?.text().trim() ?? "";
  }

  protected override serializeOptions(): SerializeOptions {
    return { prefixes: { m: NS.mathml, epub: NS.epub } };
  }
}
