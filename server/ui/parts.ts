import type { BuildRecord, StepRecord } from "../../schemas/build.ts";
import { PUBLISH } from "../../schemas/publish.ts";
import { type Content, type Html, html } from "./html.ts";

export type State = StepRecord["status"] | "cached" | "waiting" | "superseded";

/** Drawn in a box of 16, so that a state is told by its shape as well as its colour. */
const MARKS: Record<State, string> = {
  pending: "M8 3a5 5 0 1 0 0 10A5 5 0 0 0 8 3",
  waiting: "M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M8 5.5V8l1.7 1.3",
  running: "M8 2.5A5.5 5.5 0 1 1 2.5 8",
  completed: "M3 8.5l3.3 3.3L13 4.5",
  cached: "M9 2L4 9h4l-1 5 5-7H8z",
  failed: "M4 4l8 8M12 4l-8 8",
  cancelled: "M4 4h8v8H4z",
  superseded: "M3.5 4l4 4-4 4M8.5 4l4 4-4 4",
  skipped: "M4 8h8",
};
const TRIGGERS: Record<string, string> = {
  github: "GitHub push",
  gitlab: "GitLab push",
  gitea: "Gitea push",
  api: "API",
  job: "Job API",
  dashboard: "Dashboard",
  schedule: "Approved list",
  rebuild: "Rebuild",
  command: "Command line",
};

export const TRIGGER_CHOICES = Object.entries(TRIGGERS);

export function triggerName({ trigger }: BuildRecord): string {
  return TRIGGERS[trigger] ?? trigger;
}

export function stepState({ status, cached }: StepRecord): State {
  return status === "completed" && cached ? "cached" : status;
}

export function buildState({ status, supersededBy, steps }: BuildRecord): State {
  if (supersededBy) return "superseded";
  return status === "running" && steps.every((step) => step.status === "pending") ? "waiting" : status;
}

export function markPath(state: State): Html {
  return html`<path class="mark ${state}" d="${MARKS[state]}"/>`;
}

export function mark(state: State): Html {
  return html`<svg class="icon" viewBox="0 0 16 16" role="img" aria-label="${state}">${markPath(state)}</svg>`;
}

export function badge(state: State): Html {
  return html`<span class="badge ${state}"><svg class="icon" viewBox="0 0 16 16" aria-hidden="true">${markPath(state)}</svg>${state}</span>`;
}

export function buildPath(id: string): string {
  return `/ui/builds/${id}`;
}

export function bookPath(slug: string): string {
  return `/ui/books/${encodeURIComponent(slug)}`;
}

/** The books that a build's step publish ended with in this state. Records of the first release do not say, but warn. */
export function booksThat(status: "live" | "waiting", { steps }: BuildRecord): string[] {
  const done = steps.filter((step) => step.name === PUBLISH && step.status === "completed");
  return done.flatMap(
    ({ book, release, warnings }) => ((release?.status ?? (warnings ? "outdated" : "live")) === status && book) || [],
  );
}

export function stepPath(id: string, key: string): string {
  return `${buildPath(id)}/steps/${encodeURIComponent(key)}`;
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${Math.max(0, seconds).toFixed(1)} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

export function secondsBetween(from: string, to?: string): number {
  return ((to ? Date.parse(to) : Date.now()) - Date.parse(from)) / 1000;
}

/** How long a step took, or has run so far. */
export function stepTime({ status, startedAt, seconds, attempts }: StepRecord): string {
  if (status === "running" && startedAt) return duration(secondsBetween(startedAt));
  return attempts > 0 ? duration(seconds) : "";
}

export function size(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const value = bytes / 1000 ** power;
  return `${value.toFixed(power > 0 && value < 10 ? 1 : 0)} ${["B", "kB", "MB", "GB"][power]}`;
}

export function ago(time: string): Html {
  const minutes = Math.floor(secondsBetween(time) / 60);
  const exact = `${time.slice(0, 10)} ${time.slice(11, 19)} UTC`;
  const words =
    minutes < 1
      ? "just now"
      : minutes < 60
        ? `${minutes} min ago`
        : minutes < 1440
          ? `${Math.floor(minutes / 60)} h ago`
          : time.slice(0, 10);
  return html`<time datetime="${time}" title="${exact}">${words}</time>`;
}

export function clock(time: string): Html {
  return html`<time datetime="${time}">${time.slice(11, 19)}</time>`;
}

export function link(href: string | undefined, text: Content): Html {
  return href ? html`<a href="${href}">${text}</a>` : html`${text}`;
}

/** Pairs without a value are left out. */
export function facts(pairs: [name: string, value: Content][]): Html {
  return html`<dl class="facts">${pairs.map(([name, value]) => value && html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

export function card(id: string, title: Content, body: Content, aside?: Content): Html {
  return html`<section class="card" id="${id}" aria-labelledby="${id}-title">
    <header><h2 id="${id}-title">${title}</h2>${aside && html`<p>${aside}</p>`}</header>${body}
  </section>`;
}
