import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, diagnosticsOf, type Report } from "../../content/diagnostics/index.ts";
import type { Reused, SecretName, StepParams, StepTask } from "../../schemas/step.ts";
import { InputFolder, OutputFolder } from "./folders.ts";
import { Memory } from "./memory.ts";

export type Secrets = Partial<Record<SecretName, string>>;

export interface StepContext {
  /** For a step of the whole repository, slug and style are empty. */
  book: { slug: string; style: string };
  /** Holds those that the declaration lists, and any from the step's entry in the config file. */
  params: StepParams & Record<string, unknown>;
  secrets: Secrets;
  input(name: string): InputFolder;
  output: OutputFolder;
  /** After an error the step should go on to find the others. It fails when it ends. */
  report: Report;
  memory: Memory;
}

/** The default export of a step's `main.ts`. What it prints is its log. */
export type Step = (context: StepContext) => void | Promise<void>;

/** Runs a step on the folders `in` and `out`, and returns what it found wrong with the book. Other faults throw. */
export async function performStep(
  step: Step,
  folder: string,
  secrets: Secrets = {},
): Promise<{ diagnostics: Diagnostic[]; reused?: Reused }> {
  const task: StepTask = JSON.parse(readFileSync(join(folder, "in/task.json"), "utf8"));
  const diagnostics: Diagnostic[] = [];
  const output = new OutputFolder(join(folder, "out"));
  const input = (name: string): InputFolder => new InputFolder(join(folder, "in", name));
  const memory = new Memory(input("earlier"), input("memory"), output, diagnostics);
  try {
    await step({
      book: task.book ?? { slug: "", style: "" },
      params: task.params as StepContext["params"],
      secrets,
      input,
      memory,
      output,
      report: (diagnostic) => void diagnostics.push(diagnostic),
    });
    memory.close();
    output.close();
    return { diagnostics, reused: memory.reused };
  } catch (error) {
    const thrown = diagnosticsOf(error);
    if (!thrown) throw error;
    return { diagnostics: diagnostics.concat(thrown) };
  }
}
