import type { Report } from "../../../diagnostics/index.ts";
import type { Position, XmlElement } from "../../../xml/index.ts";
import type { Manuscript } from "../manuscript.ts";
import type { Relationship, WordPackage } from "./package.ts";
import type { Styles } from "./styles.ts";

/** What the parts of the reader of one Word file share. */
export interface Context {
  word: WordPackage;
  styles: Styles;
  /** Those of the part that is being read. */
  relationships: Map<string, Relationship>;
  pictures: Manuscript["pictures"];
  /** The paragraph that is being read. Its number stands for the line. */
  here(): Position;
  report: Report;
  /** Lists something that is lost in this paragraph. */
  lose(what: string, hint?: string): void;
  /** The blocks of a footnote, an endnote or a comment. */
  note(kind: string, id: string | undefined): XmlElement[] | undefined;
  /** The blocks of a text box. */
  blocks(parent: XmlElement): XmlElement[];
}
