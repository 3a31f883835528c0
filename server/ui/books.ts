import { sharedPlaceWarning } from "../../builds/places.ts";
import { listReleases, releaseOf } from "../../builds/releases.ts";
import { nameOf, refOf } from "../../builds/repositories.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import type { BookReleases, Release } from "../../schemas/release.ts";
import { sameRepository } from "../../support/sources.ts";
import type { Service } from "../service.ts";
import { type Content, type Html, html } from "./html.ts";
import { ago, badge, bookPath, buildPath, buildState, card, link } from "./parts.ts";

const BRANCHES_SHOWN = 6;

function isOf(url: string | undefined, { request: { source } }: BuildRecord): boolean {
  return source.kind === "git" && sameRepository(source.url, url ?? "");
}

/** The build that shows that a live book's repository no longer has it, if there is one. */
export function droppedIn(state: BookReleases, lastBuilds: readonly BuildRecord[]): BuildRecord | undefined {
  const live = releaseOf(state, state.live);
  const last = lastBuilds.find(
    (build) => build.books && build.request.publish?.to === state.place && isOf(live?.repository, build),
  );
  return live && last && last.createdAt > live.revision.askedAt && !last.books?.includes(state.book) ? last : undefined;
}

export function releaseLink({ id, build }: Release): Html {
  return link(build && buildPath(build), html`<code>${id}</code>`);
}

export function lastRelease(state: BookReleases): Release | undefined {
  return releaseOf(state, state.live) ?? state.releases[0];
}

function placeRow({ places }: Service, state: BookReleases, lastBuilds: readonly BuildRecord[]): Html {
  const [live, waiting] = [releaseOf(state, state.live), releaseOf(state, state.waiting)];
  const since = state.history.findLast(({ release, action }) => release === state.live && action !== "proposed");
  const [path, site] = [
    bookPath(state.book),
    live?.formats.includes("site") && places.siteUrl(state.place, state.book),
  ];
  return html`<tr>
    <th scope="row"><a href="${path}">${lastRelease(state)?.title ?? state.book}</a></th>
    <td>${link(site || undefined, places.nameOf(state.place))}</td>
    <td>${live ? html`${releaseLink(live)} ${since && html`<small>${since.action} ${ago(since.time)} by ${since.by}</small>`}` : html`<small>Nothing is live</small>`}</td>
    <td>${waiting && html`<a class="badge warning" href="${path}">${waiting.id} waits for approval</a>`}
      ${droppedIn(state, lastBuilds) && html`<a class="badge warning" href="${path}">Still live, but no longer in the repository: withdraw it?</a>`}</td>
  </tr>`;
}

function branches(builds: readonly BuildRecord[]): Content {
  const items = builds
    .slice(0, BRANCHES_SHOWN)
    .map(
      (build) =>
        html`<li><a href="${buildPath(build.id)}">${badge(buildState(build))} <span class="ref">${refOf(build)}</span></a> ${ago(build.createdAt)}</li>`,
    );
  return items.length > 0 && html`<ul class="branches" aria-label="The last build of each branch">${items}</ul>`;
}

/** A card for each repository: what is live, what waits, and the last build of each branch. */
export async function booksOverview(service: Service): Promise<Content> {
  const { repositories, places, list } = service;
  const [states, lastBuilds] = await Promise.all([listReleases(service), list.lastOfEachRef()]);
  const urlOf = (state: BookReleases): string => {
    const url = lastRelease(state)?.repository;
    // The first release of Nisaba did not note whose book it published.
    const configured = url ? repositories.find(url) : repositories.all.find(({ publish }) => publish === state.place);
    return configured?.url ?? url ?? "";
  };
  const cards = [...new Set([...repositories.all.map(({ url }) => url), ...states.map(urlOf)])].map((url, at) => {
    const configured = repositories.find(url);
    const isPreview = (state: BookReleases): number => Number(places.at(state.place)?.preview ?? false);
    const own = states.filter((state) => urlOf(state) === url).sort((a, b) => isPreview(a) - isPreview(b));
    const warning = configured && sharedPlaceWarning(configured);
    const table = html`<table class="releases"><thead><tr><th scope="col">Book</th><th scope="col">Place</th><th scope="col">Live</th><th scope="col"><span class="unseen">To do</span></th></tr></thead>
      <tbody>${own.map((state) => placeRow(service, state, lastBuilds))}</tbody></table>`;
    const body = html`${warning && html`<p class="notice">${warning}</p>`}${own.length > 0 ? table : html`<p class="more">Nothing is published.</p>`}
      ${branches(lastBuilds.filter((build) => isOf(url, build)))}`;
    const name = nameOf(configured ?? { url }) || "Other books";
    return card(
      `repository-${at}`,
      name,
      body,
      url && html`<a href="/ui?${String(new URLSearchParams({ source: url }))}">Its builds</a>`,
    );
  });
  return cards.length > 0 && cards;
}
