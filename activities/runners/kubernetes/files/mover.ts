import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Artifacts, newPinOwner } from "../../../../store/artifacts.ts";
import { openStore } from "../../../../store/index.ts";
import { collectOutput } from "../../../hand-off/collect.ts";
import { CERTIFICATES } from "../../launcher.ts";
import { watchOutput } from "../../output-watch.ts";
import { type StepRun, treesOf } from "../../runner.ts";
import { adoptOutput, reportIn, stageInputs } from "../../step-folder.ts";
import { type Orders, STEP_FOLDER, type StoreAccess, type Transfer } from "./orders.ts";
import { takeAway } from "./take-away.ts";

/** Moves a step's files between the store and the pod's volume. */
export class Mover implements Orders {
  readonly #shared: string;
  /** Where the output lies once the step can no longer reach it. */
  readonly #taken: string;
  readonly #finished = new AbortController();
  #opened: { access: string; artifacts: Artifacts } | undefined;

  constructor(private readonly work: string) {
    this.#shared = join(work, STEP_FOLDER);
    this.#taken = join(work, "taken");
  }

  stage: Orders["stage"] = async (order) => {
    const artifacts = await this.#open(order);
    await stageInputs(artifacts, { inputs: await inputsOf(artifacts, order), task: order.task }, this.#shared);
    if (order.network) writeFileSync(join(this.#shared, CERTIFICATES), order.certificates ?? "");
  };

  guard: Orders["guard"] = async ({ outputMb }) => {
    const { signal } = this.#finished;
    await watchOutput(join(this.#shared, "out"), outputMb, signal).catch((error) => {
      if (!signal.aborted) throw error;
    });
  };

  finish: Orders["finish"] = async () => {
    this.#finished.abort();
    takeAway(join(this.#shared, "out"), join(this.#taken, "out"));
    return reportIn(this.#taken);
  };

  upload: Orders["upload"] = async (order) => {
    const artifacts = await this.#open(order);
    const inputs = treesOf(await inputsOf(artifacts, order));
    const collected = collectOutput(this.#taken, inputs);
    if (collected.refused.length > 0) return { known: [], refused: collected.refused };
    await adoptOutput(artifacts.cache, collected, this.#taken);
    const known = new Set(order.known);
    const digest = await artifacts.save(collected.tree, { ...newPinOwner(order.owner), known });
    return { digest, known: [...known], refused: [] };
  };

  /** Temporary credentials may have been renewed since the last order. */
  async #open({ store, environment, certificates }: StoreAccess): Promise<Artifacts> {
    const access = JSON.stringify(environment);
    if (this.#opened?.access === access) return this.#opened.artifacts;
    Object.assign(process.env, environment);
    if (certificates) {
      process.env.NISABA_CA_FILE = join(this.work, "authorities.pem");
      writeFileSync(process.env.NISABA_CA_FILE, certificates);
    }
    const { artifacts } = await openStore({ store, home: this.work }, "reading");
    this.#opened = { access, artifacts };
    return artifacts;
  }
}

async function inputsOf(artifacts: Artifacts, { inputs }: Transfer): Promise<StepRun["inputs"]> {
  const read = Object.entries(inputs).map(async ([name, { digest, ...how }]) => [
    name,
    { tree: digest ? await artifacts.tree(digest) : new Map(), ...how },
  ]);
  return Object.fromEntries(await Promise.all(read));
}
