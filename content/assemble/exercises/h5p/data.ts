/** Parsed JSON of no known shape. What is asked for and absent, or of another type, reads as empty. */
export class Data {
  constructor(readonly value: unknown) {}

  get(key: string | number): Data {
    return new Data(isObject(this.value) && Object.hasOwn(this.value, key) ? this.value[key] : undefined);
  }

  get text(): string {
    return typeof this.value === "string" || typeof this.value === "number" ? String(this.value) : "";
  }

  /** H5P writes some truth values as text. */
  get flag(): boolean | undefined {
    return this.value === undefined || this.value === null ? undefined : String(this.value) === "true";
  }

  /** A single value counts as a list of one. */
  get list(): Data[] {
    return [this.value ?? []].flat().map((item) => new Data(item));
  }

  get entries(): [string, Data][] {
    return isObject(this.value) ? Object.keys(this.value).map((key) => [key, this.get(key)]) : [];
  }

  /** This with another laid over it: objects key by key, lists item by item. */
  with(other: Data): Data {
    if (!isObject(this.value) || !isObject(other.value))
      return other.value === undefined || other.value === null ? this : other;
    const keys = [...new Set([...Object.keys(this.value), ...Object.keys(other.value)])];
    const merged = keys.map((key) => [key, this.get(key).with(other.get(key)).value] as const);
    return new Data(Array.isArray(this.value) ? merged.map(([, value]) => value) : Object.fromEntries(merged));
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
