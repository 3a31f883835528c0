import type { BuildRecord, StepDetail, StepRecord } from "../../schemas/build.ts";
import { paint, printable } from "../terminal.ts";

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const MARKS = {
  pending: ["dim", "·"],
  completed: ["green", "✓"],
  failed: ["red", "✗"],
  cancelled: ["yellow", "■"],
  skipped: ["dim", "–"],
} as const;

/** How a step stands, in a few words. */
export function stepState(step: StepRecord): string {
  const tries = step.attempts > 1 ? `, attempt ${step.attempts}` : "";
  if (step.status === "completed") return step.cached ? "cached" : `${step.seconds.toFixed(1)} s${tries}`;
  return step.status === "pending" ? "" : step.status + tries;
}

/** Shows a build as it runs: on a terminal a table that is drawn again and again, in a pipe a line for each event. */
export class Progress {
  readonly #steps = new Map<string, StepRecord>();
  readonly #said = new Set<string>();
  readonly #timer: NodeJS.Timeout | undefined;
  #height = 0;

  constructor(private readonly stream: NodeJS.WriteStream) {
    const live = stream.isTTY && process.env.TERM !== "dumb";
    this.#timer = live ? setInterval(() => this.#draw(), 100).unref() : undefined;
  }

  build({ steps, status }: BuildRecord): void {
    const known = new Map(this.#steps);
    if (steps.length >= known.size) this.#steps.clear();
    // While the build runs, the steps' own news is fresher than the record.
    for (const step of steps) this.#update(status === "running" ? (known.get(step.key) ?? step) : step);
  }

  step({ step, attempts }: StepDetail): void {
    this.#update(step);
    const failure = attempts.at(-1)?.failure;
    if (failure && step.status === "running")
      this.say(`${label(step)}: attempt ${step.attempts} failed, trying again. ${failure}`);
  }

  /** Prints a line above the table. */
  say(line: string): void {
    this.stream.write(`${this.#erase()}${printable(line)}\n`);
  }

  /** For when another build takes the place of the one shown. */
  restart(reason: string): void {
    this.say(reason);
    this.#steps.clear();
    this.#said.clear();
  }

  close(): void {
    clearInterval(this.#timer);
    if (this.#timer && this.#steps.size > 0) this.#draw();
    else this.stream.write(this.#erase());
    this.#height = 0;
  }

  #update(step: StepRecord): void {
    this.#steps.set(step.key, step);
    const event = `${step.key} ${step.status}`;
    if (this.#timer || step.status === "pending" || this.#said.has(event)) return;
    this.#said.add(event);
    const ran = step.status === "completed" && !step.cached;
    this.say(`${label(step)}: ${ran ? "completed in " : ""}${stepState(step)}`);
  }

  #erase(): string {
    const height = this.#height;
    this.#height = 0;
    return height > 0 ? `\x1b[${height}A\x1b[J` : "";
  }

  /** A row for each step and a column for each book. */
  #draw(): void {
    const steps = [...this.#steps.values()];
    const names = [...new Set(steps.map(({ name }) => name))];
    const books = [...new Set(steps.flatMap(({ book }) => book ?? []))];
    const left = Math.max(15, ...names.map((name) => name.length)) + 2;
    const room = Math.floor(((this.stream.columns || 80) - left - 1) / Math.max(1, books.length));
    const width = Math.max(2, Math.min(room, Math.max(22, ...books.map((book) => book.length + 2))));
    const shorten = (text: string, size: number): string =>
      (text.length < size ? text : `…${text.slice(text.length - size + 2)}`).padEnd(size);
    const cell = (step: StepRecord | undefined): string =>
      step
        ? `${this.#mark(step)} ${this.#words(step)
            .slice(0, width - 2)
            .padEnd(width - 2)}`
        : " ".repeat(width);
    const rows = names.map((name) => {
      const once = this.#steps.get(name);
      return (
        name.padEnd(left) + (once ? cell(once) : books.map((book) => cell(this.#steps.get(`${name}:${book}`))).join(""))
      );
    });
    const header = paint(
      "bold",
      " ".repeat(left) + books.map((book) => shorten(printable(book), width)).join(""),
      this.stream,
    );
    if (books.length > 0) rows.splice(steps.filter(({ book }) => !book).length, 0, header);
    if (rows.length === 0) rows.push(`${this.#mark({ status: "running" })} Reading the source, and starting Temporal`);
    // What has scrolled off the screen cannot be drawn again.
    const visible = rows.slice(-Math.max(1, (this.stream.rows || 24) - 1));
    this.stream.write(this.#erase() + visible.map((row) => `${row}\n`).join(""));
    this.#height = visible.length;
  }

  #mark({ status }: Pick<StepRecord, "status">): string {
    if (status === "running")
      return paint("cyan", SPINNER[Math.floor(Date.now() / 100) % SPINNER.length] ?? "", this.stream);
    return paint(MARKS[status][0], MARKS[status][1], this.stream);
  }

  #words(step: StepRecord): string {
    if (step.status !== "running") return stepState(step);
    return stepState({ ...step, status: "completed", seconds: (Date.now() - Date.parse(step.startedAt ?? "")) / 1000 });
  }
}

export function label({ name, book }: StepRecord): string {
  return book ? `${name} ${book}` : name;
}
