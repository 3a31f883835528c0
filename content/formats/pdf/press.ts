import { BookError, type Diagnostic } from "../../diagnostics/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import type { Signature } from "./binding/index.ts";
import type { Code } from "./code.ts";
import { droppedPictures, faultyFormulas, faultyPictures } from "./faults.ts";
import { filesOf, type UsedPicture } from "./pictures.ts";
import { pdfFailed, pdfMissingAlt, pdfMissingGlyph, pdfNotAccessible } from "./problems.ts";
import type { Writer } from "./scope.ts";
import type { Files, Typesetter } from "./typesetter.ts";

const FORFEITS_CLAIM = new Set([pdfMissingAlt.code, pdfMissingGlyph.code]);

/** What Typst has failed at, with the reasons. */
interface Failures {
  unreadable: Map<string, string>;
  unsettable: Map<XmlElement, string>;
}

/** What a signature holds that Typst may fail at. */
interface Material {
  pictures: UsedPicture[];
  formulas: Writer["formulas"];
}

/** Typesets the signatures of one book in turn, and holds only one in memory. */
export class Press {
  /** The number of the next signature's first page. */
  nextPage = 1;
  /** Whether something has been added to the failures, so that the book must be written again. */
  failed = false;
  /** Whether all so far is PDF/UA-1. */
  accessible = true;
  readonly remarks = new Set<string>();
  /** The page number of each anchor, as entries of a Typst dictionary. */
  #earlier = "";

  constructor(
    private readonly typesetter: Typesetter,
    private readonly writer: Writer,
    private readonly found: Diagnostic[],
    private readonly failures: Failures,
  ) {}

  /** Takes from the writer what it has used since the last call. */
  takeMaterial(): Material {
    const { pictures, formulas } = this.writer;
    const material = { pictures: [...pictures.used.values()], formulas: formulas.splice(0) };
    pictures.used.clear();
    return material;
  }

  /** Gives nothing if Typst fails at a picture or a formula. */
  async print(source: Code, waste: number, material: Material): Promise<Signature | undefined> {
    const { typesetter, found } = this;
    const files: Files = [
      ...material.pictures.flatMap(filesOf),
      ["/earlier.typ", `#let earlier = (${this.#earlier || ":"})`],
    ];
    this.accessible &&= !this.writer.design.press && !found.some(({ code }) => FORFEITS_CLAIM.has(code));
    const result = await typesetter.typeset(source, files, this.accessible);
    if ("errors" in result) return void (await this.#blame(result.errors, material));
    const { bytes, pages, spots, warnings, objections } = result;
    for (const warning of warnings) this.remarks.add(warning);
    this.#earlier += spots.map(([anchor, page]) => `"${anchor}":${page - 1 - waste + this.nextPage},`).join("");
    this.nextPage += pages - waste;
    if (objections.length > 0) {
      this.accessible = false;
      const faults = await faultyPictures(typesetter, material.pictures, true);
      for (const { places, reason } of faults) found.push(pdfNotAccessible(places[0], { reason }));
      if (faults.length === 0) found.push(pdfNotAccessible(undefined, { reason: objections[0] ?? "" }));
    }
    for (const { name } of await droppedPictures(typesetter, material.pictures, bytes)) {
      this.failures.unreadable.set(name, "its pixels are damaged");
      this.failed = true;
    }
    return { bytes, waste, spots };
  }

  async #blame([reason = ""]: string[], material: Material): Promise<void> {
    const formulas = await faultyFormulas(this.typesetter, material.formulas);
    const damaged = formulas.length > 0 ? [] : await faultyPictures(this.typesetter, material.pictures, false);
    if (damaged.length + formulas.length === 0) throw new BookError(pdfFailed(undefined, { reason }));
    for (const { math, reason } of formulas) this.failures.unsettable.set(math, reason);
    for (const { picture, reason } of damaged) this.failures.unreadable.set(picture.name, reason);
    this.failed = true;
  }
}
