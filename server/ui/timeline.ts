import { reusedOf } from "../../builds/reused.ts";
import type { BuildRecord, StepRecord } from "../../schemas/build.ts";
import { type Html, html } from "./html.ts";
import { mark, secondsBetween, stepPath, stepState, stepTime } from "./parts.ts";

function bar({ createdAt, finishedAt }: BuildRecord, step: StepRecord): Html | undefined {
  if (!step.startedAt) return undefined;
  const total = Math.max(0.001, secondsBetween(createdAt, finishedAt));
  const width = Math.min(
    100,
    Math.max(0.6, (secondsBetween(step.startedAt, step.finishedAt ?? finishedAt) / total) * 100),
  );
  const start = Math.min(100 - width, Math.max(0, (secondsBetween(createdAt, step.startedAt) / total) * 100));
  return html`<svg class="bar" aria-hidden="true"><rect class="${stepState(step)}" x="${start.toFixed(2)}%" width="${width.toFixed(2)}%" height="10" rx="2"/></svg>`;
}

/** Every step in a row, with a bar for when it ran. */
export function timeline(record: BuildRecord): Html {
  const several = new Set(record.steps.flatMap(({ book }) => book ?? [])).size > 1;
  const rows = record.steps.map(
    (step) => html`<tr id="row-${step.key}">
      <th scope="row"><a href="${stepPath(record.id, step.key)}">${mark(stepState(step))}<span>${step.name}${several && step.book && html` <small>${step.book}</small>`}</span></a></th>
      <td class="when">${bar(record, step)}</td>
      <td class="number">${step.cached ? "cached" : stepTime(step)}${step.attempts > 1 && html` <small class="tries">${step.attempts} attempts</small>`}</td>
      <td class="wide-only" title="${step.reused?.why ?? step.cacheMiss}">${step.status === "completed" && reusedOf(step)}</td>
      <td class="number wide-only">${step.peakMemoryMb && `${step.peakMemoryMb} MB`}</td>
    </tr>`,
  );
  return html`<table class="timeline">
    <thead><tr><th scope="col">Step</th><th scope="col">When it ran</th><th scope="col" class="number">Time</th><th scope="col" class="wide-only">Reused</th><th scope="col" class="number wide-only">Memory</th></tr></thead>
    <tbody>${rows}</tbody>
  </table>`;
}
