import { stripVTControlCharacters } from "node:util";
import { reusedOf } from "../../builds/reused.ts";
import { UPLOAD_STEP } from "../../schemas/ancillary-upload.ts";
import type { Attempt, BuildRecord, StepDetail, StepRecord } from "../../schemas/build.ts";
import { publishStep } from "../../schemas/publish.ts";
import type { StepDeclaration } from "../../schemas/step.ts";
import { LostArtifact } from "../../store/artifacts.ts";
import { type Tree, treeBytes } from "../../store/tree.ts";
import type { Caller } from "../http/access.ts";
import type { Service } from "../service.ts";
import { FAILURES } from "./build-page.ts";
import { type Content, type Html, html } from "./html.ts";
import type { Page } from "./layout.ts";
import {
  badge,
  buildPath,
  card,
  clock,
  count,
  duration,
  facts,
  link,
  mark,
  size,
  stepPath,
  stepState,
  stepTime,
} from "./parts.ts";
import { problemsCard } from "./problems.ts";

const LOG_CHARACTERS = 200_000;
const FILES_SHOWN = 300;

function attemptsCard(step: StepRecord, attempts: Attempt[]): Content {
  const rows = attempts.map(({ startedAt, worker, memoryMb, seconds, failure }, at) => {
    const state = failure ? "failed" : at === attempts.length - 1 ? stepState(step) : "completed";
    const figures = [worker, memoryMb > 0 && `limit ${memoryMb} MB`, seconds !== undefined && duration(seconds)].filter(
      Boolean,
    );
    return html`<li>${mark(state)}<div><b>Attempt ${at + 1}</b> <small>${clock(startedAt)} UTC · ${figures.join(" · ")}</small>${failure && html`<p>${failure}</p>`}</div></li>`;
  });
  return rows.length > 0 && card("attempts", "Attempts", html`<ol class="attempts">${rows}</ol>`);
}

function handOffCard({ handOff }: StepDetail, step: StepRecord): Content {
  if (!handOff)
    return (
      step.status === "failed" &&
      card("hand-off", "Hand-off", html`<p class="more">The step failed before its output was checked.</p>`)
    );
  const verdict = html`<p class="verdict">${mark(handOff.passed ? "completed" : "failed")} ${handOff.passed ? "Passed" : "Refused"}</p>`;
  const rules = html`<ul class="rules" aria-label="The rules that were checked">${handOff.rules.map((rule) => html`<li><code>${rule}</code></li>`)}</ul>`;
  return card(
    "hand-off",
    "Hand-off",
    [verdict, rules],
    step.checkSeconds !== undefined && `Checked in ${duration(step.checkSeconds)}`,
  );
}

function inputsCard(
  record: BuildRecord,
  { step, inputs }: StepDetail,
  declaration: StepDeclaration | undefined,
): Content {
  const items = Object.entries(inputs)
    .filter(([, { files }]) => files > 0)
    .map(([name, { files, bytes, digest }]) => {
      const producers = record.steps.filter(
        (one) => step.needs.includes(one.key) && one.name === declaration?.inputs[name]?.from,
      );
      const from =
        producers.length > 0 ? producers.map(({ key }) => html`${link(stepPath(record.id, key), key)} `) : name;
      return html`<li><span>${from}</span><small>${count(files, "file")}, ${size(bytes)} · <code>${digest.slice(0, 8)}</code></small></li>`;
    });
  return items.length > 0 && card("inputs", "Inputs", html`<ul class="files">${items}</ul>`);
}

function outputCard(api: string, tree: Tree | undefined): Content {
  if (!tree) return card("output", "Output", html`<p class="more">The store no longer has these files.</p>`);
  const items = [...tree]
    .slice(0, FILES_SHOWN)
    .map(
      ([path, blob]) =>
        html`<li><a href="${api}/files/${path.split("/").map(encodeURIComponent).join("/")}">${path}</a><small>${size(blob.size)}</small></li>`,
    );
  const rest =
    tree.size > FILES_SHOWN &&
    html`<p class="more"><a href="${api}/files">All ${count(tree.size, "file")} as JSON</a></p>`;
  return card(
    "output",
    "Output",
    html`<ul class="files">${items}</ul>${rest}`,
    `${count(tree.size, "file")}, ${size(treeBytes(tree))}`,
  );
}

function logCard(id: string, step: StepRecord, log: string): Html {
  const cut = log.length > LOG_CHARACTERS ? "[The beginning is in the plain log.]\n" : "";
  const text = cut + stripVTControlCharacters(log.slice(-LOG_CHARACTERS)).replace(/[^\P{Cc}\n\r\t]/gu, "\uFFFD");
  const silence = {
    pending: "The step has not begun.",
    skipped: "The step did not run, because a step before it did not complete.",
  };
  const none =
    step.status === "pending" || step.status === "skipped" ? silence[step.status] : "The step has printed nothing.";
  const body = log ? html`<pre class="log" tabindex="0" data-follow>${text}</pre>` : html`<p class="more">${none}</p>`;
  return card(
    "log",
    "Log",
    body,
    log && html`<a href="/api/builds/${id}/logs?step=${encodeURIComponent(step.key)}">Plain log</a>`,
  );
}

export async function stepPage(
  service: Service,
  record: BuildRecord,
  step: StepRecord,
  { role }: Caller,
): Promise<Page> {
  const { builds, artifacts } = service.store;
  const { id } = record;
  const [stored, log, tree] = await Promise.all([
    builds.detail(id, step.key),
    builds.log(id, step.key),
    step.output
      ? artifacts
          .tree(step.output)
          .catch((error) => (error instanceof LostArtifact ? undefined : Promise.reject(error)))
      : undefined,
  ]);
  const detail: StepDetail = { attempts: [], diagnostics: [], inputs: {}, ...stored, step };
  const declaration = [...service.steps, publishStep(service.steps), UPLOAD_STEP].find(
    ({ name }) => name === step.name,
  );
  const [state, failed] = [stepState(step), step.status === "failed"];
  const again = html`<form id="retry" method="post" action="${buildPath(id)}/retry">
    ${!failed && html`<input type="hidden" name="from" value="${step.name}">`}<button class="${failed && "primary"}">${failed ? "Retry" : "Run again from here"}</button></form>`;
  const body = html`<p class="crumbs"><a href="/ui">Builds</a> / <a href="${buildPath(id)}">${service.repositories.label(record)}, ${id}</a></p>
    <div class="heading">
      <h1 data-news="The step is ${state}.">${step.name} <span class="ref">${step.book}</span> ${badge(state)}</h1>
      <div class="actions">${role === "operator" && record.status !== "running" && again}</div>
    </div>
    <p class="about">${declaration?.description}</p>
    ${facts([
      ["Time", stepTime(step)],
      ["Its own work", step.workSeconds !== undefined && duration(step.workSeconds)],
      ["Peak memory", step.peakMemoryMb ? `${step.peakMemoryMb} MB` : undefined],
      ["Runner", !step.cached && step.runner],
      ["Why it ran", !step.cached && step.cacheMiss],
      ["Reused", step.status === "completed" && reusedOf(step)],
      ["Why not the rest", step.reused?.why],
    ])}
    ${step.failure && html`<div id="notice" class="notice failed"><h2>${FAILURES[step.failure.kind].title}</h2><p>${step.failure.message}</p></div>`}
    ${problemsCard(service.repositories, record, detail.diagnostics)}
    <div class="columns" id="columns">
      <div>${logCard(id, step, log)}${attemptsCard(step, detail.attempts)}${step.output && outputCard(`/api/builds/${id}/steps/${encodeURIComponent(step.key)}`, tree)}</div>
      <div>${handOffCard(detail, step)}${inputsCard(record, detail, declaration)}</div>
    </div>`;
  return { title: `${step.key}: ${state}`, body, refreshSeconds: record.status === "running" ? 1 : undefined };
}
