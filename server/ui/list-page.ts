import { listBuilds } from "../../builds/actions.ts";
import { nameOf, type Repositories, refOf } from "../../builds/repositories.ts";
import type { BuildFilter } from "../../schemas/api.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import type { Caller } from "../http/access.ts";
import type { Service } from "../service.ts";
import { booksOverview } from "./books.ts";
import { type Html, html } from "./html.ts";
import type { Page } from "./layout.ts";
import {
  ago,
  badge,
  booksThat,
  buildPath,
  buildState,
  duration,
  secondsBetween,
  TRIGGER_CHOICES,
  triggerName,
} from "./parts.ts";

const STATUSES = ["running", "failed", "completed", "cancelled"] as const;

function address(filter: BuildFilter): string {
  const query = new URLSearchParams(
    Object.entries(filter).flatMap(([name, value]): [string, string][] => (value ? [[name, String(value)]] : [])),
  );
  return query.size > 0 ? `/ui?${query}` : "/ui";
}

function summary(record: BuildRecord): Html {
  const { status, steps, failure, request } = record;
  const [live, waiting] = [booksThat("live", record), booksThat("waiting", record)];
  const inSpite = live.length > 0 && `Published: ${live.join(", ")} · `;
  if (status === "failed") return html`${inSpite}<span class="why">${failure?.message}</span>`;
  const done = steps.filter((step) => step.status === "completed").length;
  const now = [...new Set(steps.filter((step) => step.status === "running").map(({ name }) => name))].join(", ");
  if (status === "running" && steps.length > 1)
    return html`<progress max="${steps.length}" value="${done}" aria-label="${done} of ${steps.length} steps done"></progress> ${now}`;
  const published = live.length > 0 && (request.publish?.preview ? " · preview" : " · published");
  return html`${request.formats.join(", ")}${published}${waiting.length > 0 && " · waits for approval"}`;
}

function row(repositories: Repositories, record: BuildRecord): Html {
  const { id, request, commit, createdAt, finishedAt, retryOf } = record;
  const version = commit?.version ?? request.source.commit?.slice(0, 7);
  return html`<tr id="build-${id}">
    <td class="status">${badge(buildState(record))}</td>
    <th scope="row"><a href="${buildPath(id)}">${repositories.label(record)} <span class="ref">${refOf(record).replace(/^[0-9a-f]{40}$/, "")}</span> <code>${version}</code></a><p>${summary(record)}</p></th>
    <td class="trigger">${triggerName(record)}${retryOf && ", retry"}</td>
    <td class="number started">${ago(createdAt)}</td>
    <td class="number took">${duration(secondsBetween(createdAt, finishedAt))}</td>
  </tr>`;
}

function filters(repositories: Repositories, filter: BuildFilter): Html {
  const { before: _, q, trigger, source, ref, ...others } = filter;
  const chosen = source && (repositories.find(source)?.url ?? source);
  const urls = [...new Set([...repositories.all.map(({ url }) => url), ...(chosen ? [chosen] : [])])];
  const tab = (status: BuildFilter["status"]): Html =>
    html`<a href="${address({ ...filter, before: undefined, status })}" ${status === filter.status && html`aria-current="page"`}>${status ?? "all"}</a>`;
  return html`<div class="filters">
    <nav class="tabs" aria-label="Status">${[undefined, ...STATUSES].map(tab)}</nav>
    <form id="filter" role="search" action="/ui" data-keep>
      ${Object.entries(others).map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`)}
      <input type="search" name="q" value="${q}" aria-label="Repository, branch, book or commit" placeholder="Search">
      <select name="source" aria-label="Repository"><option value="">Any repository</option>${urls.map((url) => html`<option value="${url}" ${url === chosen && "selected"}>${nameOf(repositories.find(url) ?? { url })}</option>`)}</select>
      <input name="ref" value="${ref}" aria-label="Branch or tag" placeholder="Branch" autocapitalize="off" spellcheck="false">
      <select name="trigger" aria-label="Started by"><option value="">Any trigger</option>${TRIGGER_CHOICES.map(([id, name]) => html`<option value="${id}" ${id === trigger && "selected"}>${name}</option>`)}</select>
      <button>Filter</button>
    </form>
  </div>`;
}

export async function listPage(service: Service, filter: BuildFilter, { role }: Caller): Promise<Page> {
  const [{ builds, next }, books] = await Promise.all([
    listBuilds(service, { limit: 30, ...filter }),
    address(filter) === "/ui" && booksOverview(service),
  ]);
  const table = html`<div class="card"><table class="builds">
    <thead><tr><th scope="col">Status</th><th scope="col">Build</th><th scope="col">Trigger</th><th scope="col" class="number">Started</th><th scope="col" class="number">Time</th></tr></thead>
    <tbody>${builds.map((record) => row(service.repositories, record))}</tbody>
  </table></div>`;
  const empty =
    address(filter) === "/ui"
      ? html`<h2>No builds yet</h2><p>Push to a repository whose web hook points here${role === "operator" && html`, or <a href="/ui/new">start a build</a>`}.</p>`
      : html`<h2>No builds match</h2><p><a href="/ui">Show all builds</a></p>`;
  const title = books ? "Books" : "Builds";
  const body = html`<div class="heading"><h1>${title}</h1>${role === "operator" && html`<a class="button primary" href="/ui/new">New build</a>`}</div>
    ${books && html`${books}<div class="heading" id="builds"><h2>Builds</h2></div>`}
    ${filters(service.repositories, filter)}
    ${builds.length > 0 ? table : html`<div class="card empty">${empty}</div>`}
    <p class="paging">${filter.before && html`<a class="button" href="${address({ ...filter, before: undefined })}">Newest</a>`} ${next && html`<a class="button" href="${address({ ...filter, before: next })}">Older builds</a>`}</p>`;
  return { title, body, refreshSeconds: builds.some(({ status }) => status === "running") ? 2 : 5 };
}
