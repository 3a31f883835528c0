import { execFile } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import pLimit from "p-limit";
import { assetPath } from "../../support/assets.ts";
import { meets, percent, readScores, type Scores } from "./scores.ts";
import type { Agreement } from "./values.ts";

export interface RunOptions {
  /** The folder for everything that is unpacked or built. */
  out: string;
  compareTool: string;
  /** Names and kinds to score. Without it, everything is. */
  only: string[] | undefined;
  /** How many differences to print for each measure. */
  show: number;
}

export interface Table {
  head: string[];
  rows: string[][];
}

export const PAGE_MEASURES = ["text", "markup", "links", "attributes"];

/** One conformance run: the programs that it starts, and the targets that it has missed. */
export class Run {
  readonly misses: string[] = [];

  constructor(readonly options: RunOptions) {}

  exec(file: string, args: string[], allowed = [0]): Promise<string> {
    const env = { NISABA_HOME: join(this.options.out, "home"), ...process.env };
    return new Promise((done, failed) => {
      execFile(file, args, { env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
        if (allowed.includes(Number(error?.code ?? (error ? -1 : 0)))) done(stdout);
        else failed(new Error(`${file} ${args.join(" ")} failed:\n${stderr.slice(-2000) || error?.message}`));
      });
    });
  }

  nisaba(...args: string[]): Promise<string> {
    return this.exec(process.execPath, [assetPath("bin/nisaba.js"), ...args]);
  }

  /** Unpacks an archive into a folder of the run, and returns that folder. */
  async unpack(archive: string, ...path: string[]): Promise<string> {
    const folder = join(this.options.out, ...path);
    mkdirSync(folder, { recursive: true });
    await this.exec("tar", ["-xf", archive, "-C", folder, "--no-same-owner"]);
    return folder;
  }

  async compare(name: string, kind: "web" | "xhtml", reference: string, ours: string, target: number): Promise<Scores> {
    const { compareTool, show } = this.options;
    const output = await this.exec("python3", [compareTool, kind, reference, ours, "--show", String(show)], [0, 1]);
    const scores = readScores(output);
    console.error(`${name}: ${output.trim()}`);
    if (!meets(scores, target)) this.misses.push(name);
    return scores;
  }

  /** The share that agrees, as a table's cell. */
  share(name: string, { total, differences }: Agreement, target: number): string {
    const isMissed = 100 * differences.length > (100 - target) * total;
    for (const line of differences.slice(0, this.options.show || Number(isMissed))) console.error(`${name}: ${line}`);
    if (isMissed) this.misses.push(name);
    return percent(total - differences.length, total);
  }

  wanted(kind: string, names: string[]): string[] {
    const { only } = this.options;
    return names.filter((name) => !only || only.includes(kind) || only.includes(name)).sort();
  }

  /** Runs a job for each name, two at a time. One that fails gets a row that says so. */
  async rowsOf(names: string[], job: (name: string) => Promise<string[][]>): Promise<string[][]> {
    const limit = pLimit(2);
    const attempt = (name: string) =>
      job(name).catch((error: Error) => {
        console.error(error.message);
        this.misses.push(name);
        return [[name, "failed"]];
      });
    return (await Promise.all(names.map((name) => limit(attempt, name)))).flat();
  }
}
