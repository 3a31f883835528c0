import { Ajv, type ErrorObject } from "ajv";
import { type StyleConfig, styleSchema } from "../../../../schemas/style/index.ts";
import { messageOf } from "../../../../support/errors.ts";
import { matcher } from "../engine/dom.ts";
import { type Fault, inconsistenciesOf } from "./consistency.ts";

function failureOf(attempt: () => unknown): string | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

const formats = {
  selector: (text: string) => !failureOf(() => matcher(text)),
  regex: (text: string) => !failureOf(() => new RegExp(text, "u")),
};

const validate = new Ajv({ allErrors: true, verbose: true, strict: false, formats }).compile<StyleConfig>(styleSchema);

const KINDS: Record<string, string> = { object: "a map", array: "a list", string: "a text", boolean: "true or false" };

function describe(error: ErrorObject): Fault {
  const { instancePath, keyword, params, parentSchema, propertyName, message } = error;
  const path = instancePath
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
  if (propertyName !== undefined) path.push(propertyName);
  if (keyword === "additionalProperties") {
    const known = Object.keys(parentSchema?.properties ?? {}).join(", ");
    return { path: [...path, params.additionalProperty], fault: `is not a known key. The keys there are ${known}` };
  }
  if (keyword === "enum") return { path, fault: `must be one of ${params.allowedValues.join(", ")}` };
  if (keyword === "format")
    return { path, fault: `is not a valid ${params.format === "regex" ? "regular expression" : "selector"}` };
  if (keyword === "type") {
    return {
      path,
      fault: `must be ${[params.type]
        .flat()
        .map((type) => KINDS[type] ?? `a ${type}`)
        .join(" or ")}`,
    };
  }
  return { path, fault: message ?? "is not valid" };
}

/** Everything that is wrong with a config whose `extends` has been followed. */
export function faultsOf(config: unknown): Fault[] {
  if (!validate(config)) {
    const causes = (validate.errors ?? []).filter(({ keyword }) => !["if", "anyOf", "propertyNames"].includes(keyword));
    return [...new Map(causes.map(describe).map((each) => [each.path.join("\n"), each])).values()];
  }
  return inconsistenciesOf(config);
}
