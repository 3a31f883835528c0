import { Ajv, type AnySchema } from "ajv";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { StepDeclaration } from "../../schemas/step.ts";
import { matcher } from "../../support/globs.ts";
import type { HandOff, Rule, Violation } from "./rule.ts";
import { describeViolation } from "./violation.ts";

/** Enough to see the pattern in a broken output, and few enough to read. */
const MAX_VIOLATIONS = 50;

const ajv = new Ajv({ allErrors: true, strict: false, meta: false, validateSchema: false });

/** Holds a step's output to its declaration. Each violation names the step, the file and the rule. */
export async function checkHandOff(step: StepDeclaration, handOff: HandOff): Promise<Diagnostic[]> {
  const found: Diagnostic[] = [];
  const add = (file: string, rule: string, violation: Violation): void => {
    if (found.length < MAX_VIOLATIONS) found.push(describeViolation(step.name, file, rule, violation));
  };
  const undeclared = new Set(handOff.output.list());
  for (const { files: glob, rules = [], optional } of step.outputs) {
    const files = handOff.output.list().filter(matcher([glob], handOff.book));
    if (files.length === 0 && !optional) {
      add(glob.replace("{book}", handOff.book ?? ""), "declared-outputs", { message: "The file was not written." });
    }
    const checks = await Promise.all(rules.map(async (name) => ({ name, check: await loadRule(name) })));
    for (const file of files) {
      undeclared.delete(file);
      for (const { name, check } of checks) {
        try {
          for (const violation of await check(file, handOff)) add(file, name, violation);
        } catch (error) {
          add(file, name, { message: explain(error) });
          // The other rules would trip over the same fault.
          break;
        }
      }
    }
  }
  for (const file of undeclared) add(file, "declared-outputs", { message: "The step does not declare this file." });
  return found;
}

async function loadRule(name: string): Promise<Rule> {
  if (!name.startsWith("schema:")) return (await import(`./rules/${name}.ts`)).check;
  const { schema }: { schema: AnySchema } = await import(`../../schemas/hand-offs/${name.slice(7)}.ts`);
  const validate = ajv.compile(schema);
  return (file, { output }) => {
    if (validate(output.json(file))) return [];
    return (validate.errors ?? []).map((error) => ({ message: `${error.instancePath || "It"} ${error.message}.` }));
  };
}

function explain(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
