import { Ajv, type AnySchema } from "ajv";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { StepDeclaration } from "../../schemas/step.ts";
import { matcher } from "../../support/globs.ts";
import type { HandOff, Reach, Rule, Violation } from "./rule.ts";
import { describeViolation } from "./violation.ts";

/** Enough to see the pattern in a broken output, and few enough to read. */
const MAX_VIOLATIONS = 50;

// The rules ask only whether a text is empty, and counting a page's characters one by one would take longer than the rest.
const ajv = new Ajv({
  allErrors: true,
  strict: false,
  meta: false,
  validateSchema: false,
  unicode: false,
  logger: false,
});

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
    const checks = await Promise.all(rules.map(async (name) => ({ name, ...(await loadRule(name)) })));
    for (const file of files) {
      undeclared.delete(file);
      for (const { name, check, reach } of checks) {
        try {
          if (reach && hasPassed(file, name, reach, handOff)) continue;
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

function hasPassed(file: string, rule: string, { others, ignores }: Reach, { output, earlier }: HandOff): boolean {
  if (!earlier) return false;
  const isSame = (one: string): boolean =>
    earlier.has(one) && (output.isAsIn(earlier, one) || (ignores?.(one, output, earlier) ?? false));
  if (!others) return isSame(file);
  const areOthersSame = output.once(`others:${rule}`, () => {
    const files = output.list();
    return (
      files.length === earlier.list().length && files.every(others === "files" ? isSame : (one) => earlier.has(one))
    );
  });
  return areOthersSame && isSame(file);
}

async function loadRule(name: string): Promise<{ check: Rule; reach?: Reach }> {
  if (!name.startsWith("schema:")) return import(`./rules/${name}.ts`);
  const { schema }: { schema: AnySchema } = await import(`../../schemas/hand-offs/${name.slice(7)}.ts`);
  const check: Rule = (file, { output }) => {
    const validate = ajv.compile(schema);
    if (validate(output.json(file))) return [];
    return (validate.errors ?? []).map((error) => ({ message: `${error.instancePath || "It"} ${error.message}.` }));
  };
  return { check, reach: {} };
}

function explain(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
