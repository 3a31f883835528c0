import { readFileSync } from "node:fs";
import { Ajv, type ErrorObject } from "ajv";
import { isMap, isNode, isScalar, LineCounter, parseDocument } from "yaml";
import { Config } from "../schemas/config.ts";
import { messageOf, UsageError } from "../support/errors.ts";
import { requireVersion, VERSIONS } from "../support/versions.ts";

/** Reads YAML or JSON. Every fault is named at once, each with its line. */
export function readConfigFile(file: string): Config {
  const lineCounter = new LineCounter();
  const document = parseDocument(readText(file), { lineCounter, prettyErrors: false, merge: true });
  const at = (offset = 0): string => `${file}:${lineCounter.linePos(offset).line}:${lineCounter.linePos(offset).col}`;
  const [syntax] = document.errors;
  if (syntax) throw new UsageError(`${at(syntax.pos[0])}: ${syntax.message}.`);
  let config: Config;
  try {
    // A key with nothing after it, as when all its entries are commented out, counts as absent.
    config = document.toJS({ reviver: (_key, value) => value ?? undefined }) ?? {};
  } catch (error) {
    throw new UsageError(`${file}: ${messageOf(error)}.`);
  }
  if (typeof config.version === "number") requireVersion(`The config file ${file}`, config.version, VERSIONS.config);
  const validate = new Ajv({ allErrors: true, verbose: true, strict: false, validateSchema: false }).compile(Config);
  if (validate(config)) return config;
  const faults = (validate.errors ?? [])
    .filter(({ schemaPath }) => !schemaPath.includes("/anyOf/"))
    .map((error) => {
      const path = error.instancePath.split("/").slice(1);
      const node = document.getIn(path, true);
      const key =
        isMap(node) &&
        node.items.find(({ key }) => isScalar(key) && key.value === error.params.additionalProperty)?.key;
      const place = isNode(key) ? key : isNode(node) ? node : undefined;
      return `${at(place?.range?.[0])}: ${path.join(".") || "The config"} ${describe(error)}.`;
    });
  throw new UsageError(faults.join("\n"));
}

function describe({ keyword, params, parentSchema, message }: ErrorObject): string {
  if (keyword === "additionalProperties") {
    const known = Object.keys(parentSchema?.properties ?? {}).join(", ");
    const advice = known ? `Its keys are ${known}` : "Names are made of small letters, digits and hyphens";
    return `cannot have the key "${params.additionalProperty}". ${advice}`;
  }
  const choices: { const?: string; type?: string }[] | undefined =
    keyword === "anyOf" ? parentSchema?.anyOf : undefined;
  return choices
    ? `must be one of: ${choices.map((choice) => choice.const ?? choice.type).join(", ")}`
    : (message ?? "is wrong");
}

function readText(file: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new UsageError(`The config file cannot be read: ${messageOf(error)}`);
  }
  // YAML's own rule: a byte-order mark, or else the place of the zero byte in the first character.
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  const bad = text.indexOf("\uFFFD");
  if (bad < 0) return text;
  throw new UsageError(
    `${file}:${text.slice(0, bad).split("\n").length}: This line is not UTF-8. Save the file as UTF-8.`,
  );
}
