import type { StepReport } from "../../../schemas/step.ts";
import type { Artifacts, PinOwner } from "../../../store/artifacts.ts";
import { type Tree, treeDigest } from "../../../store/tree.ts";
import { StepFailure } from "../../step/failure.ts";
import type { Exit, StepEnding, StepRun } from "../runner.ts";
import type { PodApi } from "./api.ts";
import type { Transfer } from "./files/orders.ts";
import type { LivePod } from "./live-pod.ts";
import { FILES, type KubernetesSettings, SPARE_SECONDS, STAGE, STEP } from "./pod.ts";
import { storeAccess } from "./store-access.ts";

/** The trees that each build has put into the store through this worker. Many steps of a build read the same. */
const stored = new WeakMap<PinOwner, Set<string>>();

/** One step in its pod: the inputs go in, the step runs, and its output goes to the store. */
export class PodRun {
  #timer: NodeJS.Timeout | undefined;
  #hasExited = false;

  constructor(
    private readonly pod: LivePod,
    private readonly run: StepRun,
    private readonly using: { api: PodApi; artifacts: Artifacts; settings: KubernetesSettings },
  ) {}

  async perform(): Promise<StepEnding> {
    const { pod, run } = this;
    try {
      this.#limit(SPARE_SECONDS, `The step's pod was not ready after ${SPARE_SECONDS} s.`);
      const inputs = await pod.during(this.#storeInputs());
      await pod.during(this.#stage(inputs));
      await pod.started(STEP);
      this.#limit(run.timeoutSeconds, `The step did not end within its limit of ${run.timeoutSeconds} s.`);
      const guarded = pod.files(FILES).ask("guard", { outputMb: run.outputMb });
      guarded.catch((error) => pod.fail(error));
      const ending = await pod.during(run.spec.custom?.image ? this.#runOther() : this.#runOwn());
      if (ending.status !== 0) return ending;
      this.#limit(SPARE_SECONDS, `The step's output was not stored after ${SPARE_SECONDS} s.`);
      return { ...ending, output: await pod.during(this.#upload(inputs)) };
    } catch (error) {
      // The store may have lost one of them.
      stored.delete(run.pinOwner);
      throw error;
    } finally {
      clearTimeout(this.#timer);
    }
  }

  #limit(seconds: number, message: string): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.pod.fail(new StepFailure("Machinery", message)), seconds * 1000);
  }

  /** An input is a selection of files, which has a digest that the store knows only once it is saved. */
  async #storeInputs(): Promise<Transfer["inputs"]> {
    const saved = Object.entries(this.run.inputs).map(async ([name, { tree, ...how }]) => [
      name,
      { digest: tree.size > 0 ? await this.#store(tree) : undefined, ...how },
    ]);
    return Object.fromEntries(await Promise.all(saved));
  }

  async #store(tree: Tree): Promise<string> {
    const { pinOwner } = this.run;
    const digest = treeDigest(tree);
    if (!stored.get(pinOwner)?.has(digest)) this.#noteStored(await this.using.artifacts.save(tree, pinOwner));
    return digest;
  }

  #noteStored(digest: string): void {
    const { pinOwner } = this.run;
    stored.set(pinOwner, (stored.get(pinOwner) ?? new Set<string>()).add(digest));
  }

  async #stage(inputs: Transfer["inputs"]): Promise<void> {
    const { network, custom } = this.run.spec;
    const container = custom?.image ? STAGE : FILES;
    await this.pod.started(container);
    const access = await storeAccess(this.using.settings, network);
    await this.pod.files(container).ask("stage", { ...access, inputs, task: this.run.task, network });
    if (container === STAGE) await this.pod.files(container).close();
  }

  /** Nisaba's own step waits for its word, so all that it prints comes by the same connection. */
  async #runOwn(): Promise<StepEnding> {
    const { pod, run } = this;
    const step = await pod.attach(STEP, run.log).catch((error) => pod.cutOff(error));
    step.write(`${JSON.stringify(run.secrets)}\n`);
    await step.closed;
    const report = await pod.files(FILES).ask("finish", {});
    // The kubelet takes a second to see that a container has ended. A step that got as far as its report has said how.
    const status = statusIn(report);
    return { ...(status === undefined ? await this.#exit() : { status, outOfMemory: false }), report };
  }

  /** Another image has begun by now, and may even have ended. */
  async #runOther(): Promise<StepEnding> {
    const { pod, run } = this;
    const logged = this.using.api.followLog(pod.name, STEP, run.log).catch((error) => run.log(`${error.message}\n`));
    pod
      .attach(STEP, () => undefined)
      .then(
        (step) => step.write(`${JSON.stringify(run.secrets)}\n`),
        // That is as it should be if the step has ended.
        (error) => pod.cutOff(error).catch((reason) => this.#hasExited || pod.fail(reason)),
      );
    const exit = await this.#exit();
    await logged;
    return { ...exit, report: await pod.files(FILES).ask("finish", {}) };
  }

  async #exit(): Promise<Exit> {
    const { exitCode, reason } = await this.pod.ended(STEP);
    this.#hasExited = true;
    return { status: exitCode, outOfMemory: exitCode !== 0 && reason === "OOMKilled" };
  }

  async #upload(inputs: Transfer["inputs"]): Promise<StepEnding["output"]> {
    const { artifacts, settings } = this.using;
    const { pinOwner, spec } = this.run;
    const hashes = Object.values(this.run.inputs).flatMap(({ tree }) => Array.from(tree.values(), ({ hash }) => hash));
    const seen = hashes.filter((hash) => pinOwner.known.has(hash));
    const order = { ...(await storeAccess(settings, spec.network)), inputs, owner: pinOwner.owner, known: seen };
    const { digest, known, refused } = await this.pod.files(FILES).ask("upload", order);
    for (const hash of known) pinOwner.known.add(hash);
    if (digest) this.#noteStored(digest);
    return { tree: digest ? await artifacts.tree(digest) : new Map(), refused };
  }
}

/** The status with which one of Nisaba's own steps exits after this report, if it came to the end of its work. */
function statusIn(report: string | undefined): number | undefined {
  try {
    const { workSeconds, diagnostics = [] }: StepReport = JSON.parse(report ?? "");
    return workSeconds === undefined ? undefined : Number(diagnostics.some(({ severity }) => severity === "error"));
  } catch {
    return undefined;
  }
}
