import { join } from "node:path";
import { parentPort } from "node:worker_threads";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { RepositoryFacts, StepDeclaration } from "../../schemas/step.ts";
import type { Tree } from "../store/tree.ts";
import { checkHandOff, describeViolation } from "./check.ts";
import { type Collected, collectOutput } from "./collect.ts";
import { Files } from "./files.ts";

export interface OutputToCheck {
  declaration: StepDeclaration;
  book: string | undefined;
  folder: string;
  inputs: Record<string, Tree>;
}

export interface Inspection {
  diagnostics: Diagnostic[];
  facts: RepositoryFacts | undefined;
}

/** The work that is too heavy for a worker's main thread, where it would hold up the heartbeats. */
export interface CheckTasks {
  checkOutput(output: OutputToCheck): Promise<Omit<Collected, "refused"> & { violations: Diagnostic[] }>;
  /** The authors' checks, which are the hand-off of fetch. */
  inspectRepository(folder: string): Promise<Inspection>;
}

const checkOutput: CheckTasks["checkOutput"] = async ({ declaration, book, folder, inputs }) => {
  const { tree, places, refused } = collectOutput(folder, inputs);
  const staged = new Map<string, Files>();
  for (const [name, files] of Object.entries(inputs)) {
    staged.set(
      name,
      new Files(new Map([...files.keys()].map((file) => [file, `${join(folder, "in", name)}/${file}`]))),
    );
  }
  const input = (name: string): Files => staged.get(name) ?? new Files(new Map());
  const violations = refused.length
    ? refused.map(({ file, reason }) => describeViolation(declaration.name, file, "plain-files", { message: reason }))
    : await checkHandOff(declaration, { book, output: new Files(places), input });
  return { tree, places, violations };
};

/** The body of a check thread. */
export function serveChecks(inspectRepository: CheckTasks["inspectRepository"]): void {
  const tasks: CheckTasks = { checkOutput, inspectRepository };
  parentPort?.on("message", ({ name, argument }: { name: keyof CheckTasks; argument: never }) => {
    tasks[name](argument).then(
      (value) => parentPort?.postMessage({ value }),
      (error) => parentPort?.postMessage({ error }),
    );
  });
}
