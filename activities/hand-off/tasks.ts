import { parentPort } from "node:worker_threads";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { RepositoryFacts, StepDeclaration } from "../../schemas/step.ts";
import { blobPath } from "../../store/disk.ts";
import type { Tree } from "../../store/tree.ts";
import { checkHandOff, describeViolation } from "./check.ts";
import { type Collected, collectOutput } from "./collect.ts";
import { Files } from "./files.ts";

export interface OutputToCheck {
  declaration: StepDeclaration;
  book: string | undefined;
  folder: string;
  inputs: Record<string, Tree>;
  /** The folder of the blob cache, which has all the inputs. */
  blobs: string;
}

export interface RepositoryToCheck {
  files: Tree;
  blobs: string;
  useCache: boolean;
}

export interface Inspection {
  diagnostics: Diagnostic[];
  facts: RepositoryFacts | undefined;
}

/** The work that is too heavy for a worker's main thread, where it would hold up the heartbeats. */
export interface CheckTasks {
  checkOutput(output: OutputToCheck): Promise<Omit<Collected, "refused"> & { violations: Diagnostic[] }>;
  /** The authors' checks, which are the hand-off of fetch. */
  inspectRepository(repository: RepositoryToCheck): Promise<Inspection>;
}

const checkOutput: CheckTasks["checkOutput"] = async ({ declaration, book, folder, inputs, blobs }) => {
  const { tree, written, refused } = collectOutput(folder, inputs);
  const placesOf = (files: Tree | undefined): Map<string, string> =>
    new Map(Array.from(files ?? [], ([file, { hash }]) => [file, blobPath(blobs, hash)]));
  const places = placesOf(tree);
  for (const file of written) places.set(file, `${folder}/out/${file}`);
  const opened = new Map<string, Files>();
  const input = (name: string): Files => {
    const files = opened.get(name) ?? new Files(placesOf(inputs[name]));
    opened.set(name, files);
    return files;
  };
  const violations = refused.length
    ? refused.map(({ file, reason }) => describeViolation(declaration.name, file, "plain-files", { message: reason }))
    : await checkHandOff(declaration, { book, output: new Files(places), input });
  return { tree, written, violations };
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
