import { parentPort } from "node:worker_threads";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { RepositoryFacts, StepDeclaration } from "../../schemas/step.ts";
import { blobPath } from "../../store/disk.ts";
import { decodeTree, encodeTree, type Tree } from "../../store/tree.ts";
import { checkHandOff } from "./check.ts";
import { type Collected, collectOutput } from "./collect.ts";
import { Files } from "./files.ts";

/** A tree as `encodeTree` writes it. A text reaches a thread many times as fast as thousands of objects. */
type Listing = string;

export function listingsOf(trees: Record<string, Tree>): Record<string, Listing> {
  return Object.fromEntries(Object.entries(trees).map(([name, tree]) => [name, encodeTree(tree)]));
}

export interface OutputToCheck {
  declaration: StepDeclaration;
  book: string | undefined;
  output: Listing;
  /** One that the same step made before, and that passed. */
  earlier?: Listing;
  inputs: Record<string, Listing>;
  /** The folder of the blob cache, which has the output and all the inputs. */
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
  collectOutput(step: { folder: string; inputs: Record<string, Listing> }): Promise<Collected>;
  /** Gives the violations. */
  checkOutput(output: OutputToCheck): Promise<Diagnostic[]>;
  /** The authors' checks, which are the hand-off of fetch. */
  inspectRepository(repository: RepositoryToCheck): Promise<Inspection>;
}

const checkOutput: CheckTasks["checkOutput"] = async ({ declaration, book, output, earlier, inputs, blobs }) => {
  const placesOf = (files: Listing | undefined): Map<string, string> =>
    new Map(Array.from(files ? decodeTree(files) : [], ([file, { hash }]) => [file, blobPath(blobs, hash)]));
  const opened = new Map<string, Files>();
  const input = (name: string): Files => {
    const files = opened.get(name) ?? new Files(placesOf(inputs[name]));
    opened.set(name, files);
    return files;
  };
  return checkHandOff(declaration, {
    book,
    output: new Files(placesOf(output)),
    earlier: earlier ? new Files(placesOf(earlier)) : undefined,
    input,
  });
};

/** The body of a check thread. */
export function serveChecks(inspectRepository: CheckTasks["inspectRepository"]): void {
  const tasks: CheckTasks = {
    collectOutput: async ({ folder, inputs }) =>
      collectOutput(folder, Object.fromEntries(Object.entries(inputs).map(([name, text]) => [name, decodeTree(text)]))),
    checkOutput,
    inspectRepository,
  };
  parentPort?.on("message", ({ name, argument }: { name: keyof CheckTasks; argument: never }) => {
    tasks[name](argument).then(
      (value) => parentPort?.postMessage({ value }),
      (error) => parentPort?.postMessage({ error }),
    );
  });
}
