/** A piece of a step's work, such as one page. */
export interface Part<Value> {
  /** In the plural, as a person would count them: "pages". */
  kind: string;
  name: string;
  /** All that the piece depends on. Like its value, it must survive JSON. */
  key: unknown;
  /** For what a piece depends on that only its value tells. */
  holds?(earlier: Value): boolean;
}

/** Does a piece of work, or repeats its earlier value, files and warnings. The value is noted as it is at the end of the step. */
export type Reuse = <Value>(part: Part<Value>, make: () => Value) => Value;

export const reuseNothing: Reuse = (_part, make) => make();
