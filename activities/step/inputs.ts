import type { StepJob } from "../../schemas/jobs.ts";
import { SOURCE_STEP } from "../../schemas/step.ts";
import { type Artifacts, LostArtifact } from "../../store/artifacts.ts";
import type { Blob, Tree } from "../../store/tree.ts";
import { matcher } from "../../support/globs.ts";
import type { StepRun } from "../runners/runner.ts";
import { StepFailure } from "./failure.ts";
import { operatorFolders } from "./folders.ts";

export type Inputs = Record<string, Tree>;

/** The files that the step's declaration asks for, out of the outputs before it. */
export async function selectInputs(artifacts: Artifacts, job: StepJob): Promise<Inputs> {
  const inputs: Inputs = operatorFolders(artifacts.cache, job);
  for (const [name, sources] of Object.entries(job.inputs)) {
    const selected = new Map<string, Blob>();
    for (const { tree, book } of sources) {
      const globs = job.declaration.inputs[name]?.files;
      const wanted = globs && matcher(globs, book ?? job.task.book?.slug);
      const files = await artifacts.tree(tree).catch((error) => blame(error, async () => [tree]));
      const unwanted = await leftOut(artifacts, job, name, files).catch((error) => blame(error, async () => [tree]));
      for (const [path, blob] of files) if ((!wanted || wanted(path)) && !unwanted.has(path)) selected.set(path, blob);
    }
    inputs[name] = selected;
  }
  if (job.declaration.name === SOURCE_STEP && job.source.kind === "tree") {
    inputs.source = await artifacts.tree(job.source.tree).catch((error) => blame(error, async () => []));
  }
  return inputs;
}

/** A step that the config changes may read anything, so it gets every file. */
async function leftOut(
  artifacts: Artifacts,
  { declaration, task }: StepJob,
  name: string,
  files: Tree,
): Promise<Set<string>> {
  const list = !declaration.custom && files.get(declaration.inputs[name]?.except ?? "");
  const byBook: Record<string, string[]> = list ? JSON.parse(String(await artifacts.read(list.hash))) : {};
  const slug = task.book?.slug ?? "";
  return new Set(Object.hasOwn(byBook, slug) ? byBook[slug] : []);
}

/** What the step finds in its folder `in`. */
export function givenTo({ declaration, task, source }: StepJob, inputs: Inputs): Pick<StepRun, "inputs" | "task"> {
  const { inputs: declared, custom } = declaration;
  const given = Object.entries(inputs).map(([name, tree]) => {
    // Fetch only hands its source on. A step that the config changes gets every file.
    const namesOnly = !custom && (declared[name] ? declared[name].namesOnly : name === "source");
    return [name, { tree, namesOnly, but: declared[name]?.but, digests: declared[name]?.digests }];
  });
  const params = { ...task.params, ...(declaration.name === SOURCE_STEP && { source }) };
  return { inputs: Object.fromEntries(given), task: { ...task, params } };
}

/** Turns the loss of a blob into a failure that tells the workflow which steps must run again. */
export function blameInputs(artifacts: Artifacts, job: StepJob, error: unknown): Promise<never> {
  return blame(error, async (hash) => {
    const holders: string[] = [];
    for (const { tree } of Object.values(job.inputs).flat()) {
      if ([...(await artifacts.tree(tree)).values()].some((blob) => blob.hash === hash)) holders.push(tree);
    }
    return holders;
  });
}

async function blame(error: unknown, holders: (hash: string) => Promise<string[]>): Promise<never> {
  if (!(error instanceof LostArtifact)) throw error;
  const lostTrees = await holders(error.hash);
  if (lostTrees.length > 0) throw new StepFailure("LostArtifact", error.message, { lostTrees });
  // It is of the step's own output, which another attempt makes anew, or of a source that only its owner has.
  throw new StepFailure("Machinery", `${error.message} If it is of a folder or an archive, build that again.`);
}
