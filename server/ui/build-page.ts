import { artifactsOf } from "../../builds/artifacts.ts";
import { historyOf } from "../../builds/history.ts";
import { refOf } from "../../builds/repositories.ts";
import type { Artifact, HistoryEvent } from "../../schemas/api.ts";
import type { BuildRecord, Failure } from "../../schemas/build.ts";
import { workflowId } from "../../schemas/workflow-ids.ts";
import { LostArtifact } from "../../store/artifacts.ts";
import { type Notes, notesOf } from "../../store/service-files.ts";
import type { Caller } from "../http/access.ts";
import { refusalOf } from "../http/errors.ts";
import type { Service } from "../service.ts";
import { graph } from "./graph.ts";
import { type Content, type Html, html } from "./html.ts";
import type { Page } from "./layout.ts";
import {
  ago,
  badge,
  bookPath,
  booksThat,
  buildPath,
  buildState,
  card,
  clock,
  count,
  duration,
  facts,
  link,
  secondsBetween,
  size,
  stepPath,
  triggerName,
} from "./parts.ts";
import { problemsCard } from "./problems.ts";
import { timeline } from "./timeline.ts";

export const FAILURES: Record<Failure["kind"], { title: string; advice: string }> = {
  book: { title: "The book has errors", advice: "A retry would meet them again. Mend them and push." },
  "hand-off": { title: "A step's output is not valid", advice: "The fault is in the step or its recipe." },
  machinery: { title: "The machinery failed", advice: "A retry goes on from here, and reuses the steps before." },
  usage: { title: "The request was refused", advice: "Mend the cause and retry, or start a build with other choices." },
};
/** A callback and the commit status follow the ending by a moment. */
const AFTERMATH_SECONDS = 10;
const PATIENCE_SECONDS = 15;

function actions({ id, status, steps, failure, supersededBy }: BuildRecord, { cancelledBy }: Notes): Html {
  if (status === "running" && cancelledBy) return html`<button disabled>Cancelling…</button>`;
  if (status === "running")
    return html`<form id="cancel" method="post" action="${buildPath(id)}/cancel"><button class="danger">Cancel build</button></form>`;
  const mayHelp = !supersededBy && (failure?.kind ?? "machinery") === "machinery";
  const names = [...new Set(steps.map(({ name }) => name))];
  const first = (steps.find((step) => step.failure) ?? steps.find((step) => step.status !== "completed"))?.name;
  return html`<form id="again" method="post" action="${buildPath(id)}/retry" data-keep>
      <select name="from" aria-label="The step to run again from">${names.map((name) => html`<option value="${name}" ${name === first && "selected"}>from ${name}</option>`)}</select><button>Run again</button>
    </form>
    ${status !== "completed" && html`<form id="retry" method="post" action="${buildPath(id)}/retry"><button class="${mayHelp && "primary"}">Retry</button></form>`}`;
}

function notice(record: BuildRecord): Content {
  const { id, status, failure, steps, supersededBy, createdAt } = record;
  if (supersededBy)
    return html`<p id="notice" class="notice">A newer push to the same ref took its place: <a href="${buildPath(supersededBy)}">build ${supersededBy}</a>.</p>`;
  if (buildState(record) === "waiting" && secondsBetween(createdAt) > PATIENCE_SECONDS)
    return html`<p id="notice" class="notice">No worker has taken this build yet. They are all busy, or none is running.</p>`;
  if (status !== "failed" || !failure) return undefined;
  const { title, advice } = FAILURES[failure.kind];
  const failed = steps.filter((step) => step.failure);
  const lines = failed.map(
    (step) => html`<p><a href="${stepPath(id, step.key)}">${step.key}</a> ${step.failure?.message}</p>`,
  );
  return html`<div id="notice" class="notice failed"><h2>${title}</h2>${failed.length > 0 ? lines : html`<p>${failure.message}</p>`}<p class="hint">${advice}</p></div>`;
}

/** What became of the build's books, and of the build itself, whether it failed or not. */
function aftermath({ places }: Service, record: BuildRecord, { cancelledBy, retriedAs }: Notes): Content {
  const place = places.nameOf(record.request.publish?.to ?? "");
  const books = (status: "live" | "waiting", words: string): Html[] =>
    booksThat(status, record).map((book) => html`<p><a href="${bookPath(book)}">${book}</a> ${words} ${place}.</p>`);
  const lines = [
    cancelledBy &&
      record.status === "running" &&
      html`<p>The build is being cancelled, as ${cancelledBy} asked. It ends when its steps have stopped.</p>`,
    ...books("live", "was published to"),
    ...books("waiting", "was offered for approval in"),
    retriedAs && html`<p>It was retried as <a href="${buildPath(retriedAs)}">build ${retriedAs}</a>.</p>`,
  ].filter(Boolean);
  return lines.length > 0 && html`<div id="aftermath" class="notice" role="status">${lines}</div>`;
}

function overview({ repositories }: Service, record: BuildRecord): Html {
  const { request, commit, caller, retryOf, createdAt, finishedAt, job } = record;
  const version = commit?.version ?? request.source.commit?.slice(0, 7);
  return facts([
    ["Commit", version && link(repositories.linkTo(record), html`<code>${version}</code>`)],
    ["Books", (request.books?.length ? request.books : record.books)?.join(", ")],
    ["Formats", request.formats.join(", ")],
    ["Trigger", `${triggerName(record)}${caller ? `, by ${caller}` : ""}${job ? `, ${job.type}` : ""}`],
    ["Started", ago(createdAt)],
    ["Time", duration(secondsBetween(createdAt, finishedAt))],
    ["Retry of", retryOf && link(buildPath(retryOf), retryOf)],
    ["Publishes to", request.publish?.to],
  ]);
}

function downloads(artifacts: Artifact[] | string): Content {
  if (typeof artifacts === "string") return card("downloads", "Downloads", html`<p class="more">${artifacts}</p>`);
  const items = artifacts.map(
    ({
      name,
      url,
      previewUrl,
      files,
      bytes,
      book,
    }) => html`<li><div><a href="${url}">${name}</a><small>${files > 1 && `${count(files, "file")}, `}${size(bytes)}</small></div>
      ${previewUrl && html`<a class="button" href="${previewUrl}" rel="noopener noreferrer" aria-label="Preview the site of ${book}">Preview</a>`}</li>`,
  );
  return items.length > 0 && card("downloads", "Downloads", html`<ul class="downloads">${items}</ul>`);
}

function history({ settings, client }: Service, { id }: BuildRecord, events: HistoryEvent[]): Html {
  const { temporalUiUrl } = settings;
  const inTemporal =
    temporalUiUrl &&
    `${temporalUiUrl}/namespaces/${encodeURIComponent(client.options.namespace)}/workflows/${workflowId(id)}`;
  const items = events.map(({ time, text, step }) => {
    const words =
      step && text.startsWith(step)
        ? html`<a href="${stepPath(id, step)}">${step}</a>${text.slice(step.length)}`
        : text;
    return html`<li>${clock(time)}<span>${words}</span></li>`;
  });
  const aside = html`Times in UTC${inTemporal && html` · <a href="${inTemporal}">Open in Temporal</a>`}`;
  return card("history", "History", html`<ol class="history">${items}</ol>`, aside);
}

export async function buildPage(service: Service, record: BuildRecord, { role }: Caller): Promise<Page> {
  const { id, steps, status, finishedAt } = record;
  const [notes, diagnostics, events, artifacts] = await Promise.all([
    notesOf(service.store, id),
    service.store.builds.diagnostics(record),
    historyOf(service, record),
    artifactsOf(service, record, "").catch((error) =>
      error instanceof LostArtifact ? refusalOf(error).message : Promise.reject(error),
    ),
  ]);
  const [label, state] = [service.repositories.label(record), buildState(record)];
  const cached = steps.filter((step) => step.cached).length;
  const progress = `${steps.filter((step) => step.status === "completed").length} of ${steps.length} done${cached > 0 ? `, ${cached} from the cache` : ""}`;
  const body = html`<p class="crumbs"><a href="/ui">Builds</a> / ${id}</p>
    <div class="heading">
      <h1 data-news="The build is ${state}.">${label} <span class="ref">${refOf(record)}</span> ${badge(state)}</h1>
      <div class="actions">${role === "operator" && actions(record, notes)}</div>
    </div>
    ${overview(service, record)}
    ${notice(record)}
    ${aftermath(service, record, notes)}
    ${card("steps", "Steps", graph(record), progress)}
    ${problemsCard(service.repositories, record, diagnostics)}
    <div class="columns" id="columns">
      ${card("timeline", "Timeline", timeline(record), html`<a href="/api/builds/${id}/logs">All logs</a>`)}
      ${downloads(artifacts)}
    </div>
    ${history(service, record, events)}`;
  const live = status === "running" || secondsBetween(finishedAt ?? "") < AFTERMATH_SECONDS;
  return { title: `${label}: ${state}`, body, refreshSeconds: live ? 1 : undefined };
}
