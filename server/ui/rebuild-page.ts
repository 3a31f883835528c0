import type { FastifyInstance } from "fastify";
import { findRebuild, resumeRebuild, startRebuild, stopRebuild } from "../../builds/rebuild/actions.ts";
import { nameOf } from "../../builds/repositories.ts";
import { type Rebuild, type RebuildItem, tally } from "../../schemas/rebuild.ts";
import type { Caller } from "../http/access.ts";
import type { Service } from "../service.ts";
import { type Html, html } from "./html.ts";
import { type Page, sendPage } from "./layout.ts";
import { ago, badge, buildPath, count, link } from "./parts.ts";

export const REBUILD_PATH = "/ui/rebuild";
const ORDER: RebuildItem["status"][] = ["running", "failed", "skipped", "waiting", "completed"];

function button(action: string, label: string, primary = false): Html {
  return html`<form method="post" action="${REBUILD_PATH}/${action}"><button class="${primary && "primary"}">${label}</button></form>`;
}

function row(
  { places, repositories }: Service,
  { repository, place, books, commit, status, build, note }: RebuildItem,
): Html {
  const name = nameOf(repositories.find(repository) ?? { url: repository });
  return html`<tr>
    <td class="status">${badge(status)}</td>
    <th scope="row">${link(build && buildPath(build), html`${books.join(", ")} <span class="ref">${name}</span> <code>${commit.slice(0, 7)}</code>`)}${note && html`<p>${note}</p>`}</th>
    <td class="trigger">${places.nameOf(place)}</td>
  </tr>`;
}

function progress(service: Service, rebuild: Rebuild): Html {
  const { status, by, createdAt, items } = rebuild;
  const counts = tally(rebuild);
  const done = items.length - counts.running - counts.waiting;
  const summary = Object.entries(counts).flatMap(([name, number]) => (number ? `${number} ${name}` : []));
  const sorted = items.toSorted((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status));
  return html`<p class="lead" data-news="The rebuild is ${status}.">${status === "stopped" ? html`<span class="badge cancelled">stopped</span>` : badge(status)}
      <progress max="${items.length}" value="${done}" aria-label="${done} of ${items.length} done"></progress>
      ${count(items.length, "build")}: ${summary.join(", ")}. Started ${ago(createdAt)} by ${by}.</p>
    <div class="card"><table class="builds">
      <thead><tr><th scope="col">Status</th><th scope="col">Books</th><th scope="col">Place</th></tr></thead>
      <tbody>${sorted.map((item) => row(service, item))}</tbody>
    </table></div>`;
}

async function rebuildPage(service: Service, { role }: Caller): Promise<Page> {
  const rebuild = await findRebuild(service);
  const isRunning = rebuild?.status === "running";
  const isUnfinished = rebuild?.status === "stopped" || rebuild?.status === "failed";
  const actions = isRunning
    ? button("stop", "Stop")
    : [isUnfinished && button("resume", "Resume", true), button("start", "Rebuild every live book", !isUnfinished)];
  const body = html`<div class="heading"><h1>Rebuild</h1>${role === "operator" && html`<div class="actions">${actions}</div>`}</div>
    <p class="lead">A rebuild makes every live book again from its live commit, and publishes it. Use it after an upgrade. Other builds go first.</p>
    ${rebuild && progress(service, rebuild)}`;
  return { title: "Rebuild", body, refreshSeconds: isRunning ? 3 : 15 };
}

export function rebuildPageRoutes(scope: FastifyInstance, service: Service): void {
  scope.get(REBUILD_PATH, async ({ caller }, reply) => sendPage(service, reply, await rebuildPage(service, caller)));
  const actions = {
    start: ({ name = "anonymous" }: Caller) => startRebuild(service, {}, name),
    stop: () => stopRebuild(service),
    resume: () => resumeRebuild(service, {}),
  };
  for (const [name, act] of Object.entries(actions)) {
    scope.post(`${REBUILD_PATH}/${name}`, async ({ caller }, reply) => {
      await service.dispatcher.requireTemporal();
      await act(caller);
      return reply.redirect(REBUILD_PATH, 303);
    });
  }
}
