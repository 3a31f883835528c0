import { randomBytes } from "node:crypto";
import { EventEmitter } from "node:events";
import type { BuildRecord, StepDetail, StepRecord } from "../schemas/build.ts";
import type { Diagnostic } from "../schemas/diagnostic.ts";
import type { StepJob } from "../schemas/jobs.ts";
import { SOURCE_STEP } from "../schemas/step.ts";
import { UsageError } from "../support/errors.ts";
import { hasEnded } from "../support/processes.ts";
import { requireVersion, VERSIONS } from "../support/versions.ts";
import { BuildIndex, markKey } from "./build-index/index.ts";
import { getJson, type ObjectStore } from "./objects.ts";

const ID = /^[\w-]{1,100}$/;

/** Ids sort by time: `20240517-093000-4f2a9c`. The first two hex digits are the fraction of the second. */
export function newBuildId(now: Date = new Date(), hex: string = randomBytes(3).toString("hex")): string {
  const time = now.toISOString().slice(0, 19).replace(/[-:]/g, "").replace("T", "-");
  const fraction = Math.floor(now.getMilliseconds() * 0.256).toString(16);
  return `${time}-${fraction.padStart(2, "0")}${hex.slice(0, 6)}`;
}

export function recordKey(id: string): string {
  return `builds/${id}.json`;
}

export function runFolder(id: string): string {
  return `runs/${id}/`;
}

function stepFile(id: string, key: string, ending: "json" | "job" | "log"): string {
  return `${runFolder(id)}${key.replace(/[^\w-]/gu, (character) => `.${character.codePointAt(0)?.toString(16)}.`)}.${ending}`;
}

/** The records of builds, with their steps' details and logs. Reading them needs no Temporal. */
export class Builds {
  /** What this process writes, for a live display. */
  readonly changes = new EventEmitter<{ build: [BuildRecord]; step: [id: string, StepDetail] }>();

  readonly index: BuildIndex;

  constructor(private readonly objects: ObjectStore) {
    this.index = new BuildIndex(objects, this);
  }

  /** All of them, newest first. In a large store that takes long, and `index` does not. */
  async ids(): Promise<string[]> {
    const ids: string[] = [];
    for await (const { key } of this.objects.list("builds/")) if (key.endsWith(".json")) ids.push(key.slice(7, -5));
    return ids.sort().reverse();
  }

  /** The record as it was last saved. While a build runs, its steps in it lag behind: see `find`. */
  async stored(id: string): Promise<BuildRecord | undefined> {
    const data = ID.test(id) ? await this.objects.get(recordKey(id)) : undefined;
    if (!data) return undefined;
    let record: BuildRecord;
    try {
      record = JSON.parse(data.toString());
    } catch (cause) {
      throw new Error(`The record ${recordKey(id)} in ${this.objects.location} is damaged.`, { cause });
    }
    requireVersion(`The record of build ${id}`, record.formatVersion, VERSIONS.record);
    return record;
  }

  /** The record with the present state of each step. A build whose command was killed is given its ending here. */
  async find(id: string): Promise<BuildRecord | undefined> {
    const record = await this.stored(id);
    if (record?.status !== "running") return record;
    const steps = await Promise.all(record.steps.map(async (step) => (await this.detail(id, step.key))?.step ?? step));
    if (!record.command || !hasEnded(record.command.process)) return { ...record, steps };
    // The command may have saved its ending since the first read.
    const last = await this.stored(id);
    if (last?.status !== "running") return last;
    return this.abandon({ ...record, steps }, "The command that ran the build was killed.");
  }

  /** Ends the record of a build that will never save its own ending. */
  async abandon(record: BuildRecord, reason: string): Promise<BuildRecord> {
    const failure = { kind: "machinery" as const, message: reason };
    const steps = record.steps.map((step): StepRecord => {
      if (step.status === "running") return { ...step, status: "failed", failure };
      return step.status === "pending" ? { ...step, status: "skipped" } : step;
    });
    const ended: BuildRecord = { ...record, status: "failed", failure, steps, finishedAt: new Date().toISOString() };
    await this.save(ended);
    return ended;
  }

  async get(id: string): Promise<BuildRecord> {
    const record = await this.find(id);
    if (record) return record;
    throw new UsageError(`There is no build ${id} in the store ${this.objects.location}.`);
  }

  /** Saves a new record, and says whether its id was free. */
  async create(record: BuildRecord): Promise<boolean> {
    await this.objects.put(markKey(record.id), "");
    const created = await this.objects.create(recordKey(record.id), JSON.stringify(record));
    if (created) this.changes.emit("build", record);
    return created;
  }

  async save(record: BuildRecord): Promise<void> {
    // A late write of a build's progress must not undo its ending.
    if (record.status === "running" && ((await this.stored(record.id))?.status ?? "running") !== "running") return;
    const figures = Promise.all(record.steps.map((step) => this.#withFigures(record.id, step)));
    const [steps] = await Promise.all([figures, this.objects.put(markKey(record.id), "")]);
    // Where the authors' checks failed, the workflow never heard which commit they were about.
    const commit = record.commit ?? (await this.detail(record.id, SOURCE_STEP))?.commit;
    await this.objects.put(recordKey(record.id), JSON.stringify({ ...record, commit, steps }), "application/json");
    this.changes.emit("build", { ...record, commit, steps });
  }

  detail(id: string, key: string): Promise<StepDetail | undefined> {
    return getJson(this.objects, stepFile(id, key, "json"));
  }

  async saveDetail(id: string, detail: StepDetail): Promise<void> {
    await this.objects.put(stepFile(id, detail.step.key, "json"), JSON.stringify(detail), "application/json");
    this.changes.emit("step", id, detail);
  }

  /** What a step was asked to do, from which `nisaba debug` lays out its inputs again. */
  job(id: string, key: string): Promise<StepJob | undefined> {
    return getJson(this.objects, stepFile(id, key, "job"));
  }

  saveJob(job: StepJob): Promise<void> {
    return this.objects.put(stepFile(job.build, job.record.key, "job"), JSON.stringify(job), "application/json");
  }

  /** Every step's problems. One that several books share is given once. */
  async diagnostics({ id, steps }: BuildRecord): Promise<Diagnostic[]> {
    const reporting = steps.filter((step) => step.errors || step.warnings);
    const details = await Promise.all(reporting.map((step) => this.detail(id, step.key)));
    return withoutRepeats(details.flatMap((detail) => detail?.diagnostics ?? []));
  }

  /** A log only ever grows, so a reader can follow it by its length. */
  async log(id: string, key: string): Promise<string> {
    return (await this.objects.get(stepFile(id, key, "log")))?.toString() ?? "";
  }

  saveLog(id: string, key: string, text: string): Promise<void> {
    return this.objects.put(stepFile(id, key, "log"), text, "text/plain; charset=utf-8");
  }

  /** Of a step that did not complete, the workflow knows only how it ended. */
  async #withFigures(id: string, step: StepRecord): Promise<StepRecord> {
    if (step.status !== "failed" && step.status !== "cancelled") return step;
    return { ...((await this.detail(id, step.key))?.step ?? step), status: step.status, failure: step.failure };
  }
}

/** Books that share a page each report its problems, and an unknown element is seen by the grammar and by assemble. */
function withoutRepeats(all: Diagnostic[]): Diagnostic[] {
  const placeOf = ({ file, line, column }: Diagnostic): string => [file, line, column].join();
  const ungrammatical = new Set(all.filter(({ code }) => code === "grammar").map(placeOf));
  const news = all.filter((one) => one.code !== "unconverted-element" || !ungrammatical.has(placeOf(one)));
  return [...new Map(news.map((one) => [[one.code, placeOf(one), one.message].join(), one])).values()];
}
