import type { Static, TSchema } from "@sinclair/typebox";
import { Errors, ValueErrorType } from "@sinclair/typebox/errors";
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { didYouMean, nearest } from "../../diagnostics/suggest.ts";
import type { Position } from "../../xml/index.ts";

const MAX_BYTES = 200_000;

export type Path = readonly (string | number)[];
export type Refuse = (place: Position | { file: string }, details: { reason: string; hint?: string }) => void;

export interface YamlFile<Data> {
  data: Data;
  /** Where a key or an item of a list stands, or else the nearest one above it. */
  at(path: Path): Position;
}

/**
 * Reads a YAML file that people type. Every value is text, so that an ISBN keeps its first zero and 1.10 its last.
 * A file with a fault gives nothing. The descriptions in the schema complete the sentence "It must be …".
 */
export function readYaml<Schema extends TSchema>(
  bytes: Uint8Array,
  file: string,
  schema: Schema,
  refuse: Refuse,
): YamlFile<Static<Schema>> | undefined {
  const fail = (reason: string, place = {}): undefined => void refuse({ file, ...place }, { reason });
  if (bytes.length > MAX_BYTES) return fail(`The file is larger than ${MAX_BYTES / 1000} kB.`);
  const text = decodeText(bytes);
  const unreadable = text.search(/\uFFFD|[^\P{Cc}\t\n]/u);
  if (unreadable >= 0) {
    const line = text.slice(0, unreadable).split("\n").length;
    return fail("A character on this line cannot be read. Save the file as UTF-8.", { line });
  }
  const lineCounter = new LineCounter();
  const placeOf = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: Math.max(line, 1), column: Math.max(col, 1) };
  };
  const document = parseDocument(text, { lineCounter, prettyErrors: false, schema: "failsafe" });
  const [error] = document.errors;
  if (error) return fail(`The file is not valid YAML: ${error.message}.`, placeOf(error.pos[0]));
  let data: unknown;
  try {
    data = document.toJS() || {};
    // An alias inside its own anchor would lead every walk round in a circle.
    JSON.stringify(data);
  } catch (cause) {
    return fail(`The file is not valid YAML: ${(cause as Error).message.split("\n")[0]}.`);
  }
  const at = (path: Path): Position => placeOf(offsetOf(document.contents, path));
  const faults = shapeFaults(schema, data);
  for (const { path, ...details } of faults) refuse(at(path), details);
  return faults.length > 0 ? undefined : { data, at };
}

/** UTF-8, or UTF-16 with its mark, with Unix line ends. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
}

function offsetOf(top: unknown, path: Path): number {
  let [node, offset] = [top, 0];
  for (const name of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === name) : undefined;
    node = isSeq(node) ? node.items[Number(name)] : pair?.value;
    const start = pair?.key ?? node;
    if (isNode(start)) offset = start.range?.[0] ?? offset;
  }
  return offset;
}

function shapeFaults(whole: TSchema, data: unknown): { path: string[]; reason: string; hint?: string }[] {
  const errors = [...Errors(whole, data)];
  // A missing key is also reported as a value of the wrong kind.
  const firsts = errors.filter((error, index) => errors.findIndex(({ path }) => path === error.path) === index);
  return firsts.map(({ path: pointer, type, schema }) => {
    const path = pointer.split("/").slice(1);
    const name = path.length > 0 ? `"${path.filter((key) => !/^\d+$/.test(key)).join(".")}"` : "The file";
    if (type === ValueErrorType.ObjectRequiredProperty) {
      return { path, reason: `${name} is missing.`, hint: `Give ${schema.description}.` };
    }
    if (type !== ValueErrorType.ObjectAdditionalProperties) {
      const subject = /^\d+$/.test(path.at(-1) ?? "") ? `Each item of ${name}` : name;
      return { path, reason: `${subject} must be ${schema.description}.` };
    }
    const keys = Object.keys(schema.properties);
    const hint = didYouMean(nearest(path.at(-1) ?? "", keys), `The keys there are ${keys.join(", ")}.`);
    return { path, reason: `${name} is not a known key.`, hint };
  });
}
