import { BuildNotFound } from "../../builds/errors.ts";
import { listReleases, releaseOf } from "../../builds/releases.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import type { BookReleases, Release, ReleaseAction } from "../../schemas/release.ts";
import { previousRelease } from "../../store/releases.ts";
import type { Caller } from "../http/access.ts";
import type { Service } from "../service.ts";
import { droppedIn, lastRelease, releaseLink } from "./books.ts";
import { type Content, type Html, html } from "./html.ts";
import type { Page } from "./layout.ts";
import { ago, bookPath, buildPath, card, facts } from "./parts.ts";

/** It opens to ask for a reason, which also keeps a slip of the hand from changing what readers get. */
function action(
  book: string,
  name: ReleaseAction,
  label: string,
  fields: Record<string, string>,
  choice?: Content,
): Html {
  const tone = { approve: "primary", withdraw: "danger" }[name as string];
  return html`<details class="action"><summary class="button">${label}…</summary>
    <form method="post" action="${bookPath(book)}/${name}" data-keep id="${[name, ...Object.values(fields)].join("-").replace(/\W/g, "-")}">
      ${Object.entries(fields).map(([field, value]) => html`<input type="hidden" name="${field}" value="${value}">`)}${choice}
      <input name="reason" maxlength="1000" aria-label="Why" placeholder="Why? It is kept in the history.">
      <button class="${tone}">${label}</button>
    </form></details>`;
}

function select(name: string, label: string, options: [value: string, text: string][]): Html {
  return html`<select name="${name}" aria-label="${label}">${options.map(([value, text]) => html`<option value="${value}">${text}</option>`)}</select>`;
}

function actions({ places }: Service, state: BookReleases): Html {
  const { book, place, live, waiting, releases } = state;
  const previous = previousRelease(state);
  const others = releases.filter(({ id }) => ![live, waiting, previous?.id].includes(id));
  const earlier = [...(previous ? [previous] : []), ...others].map(({ id, revision }): [string, string] => [
    id,
    `${id}, ${(revision.date ?? revision.askedAt).slice(0, 10)}`,
  ]);
  const targets = places.all
    .filter(({ to }) => to !== place && !to.includes("{ref}"))
    .map(({ to, name }): [string, string] => [to, `to ${name}`]);
  return html`<div class="release-actions">
    ${waiting && [action(book, "approve", "Approve", { place, release: waiting }), action(book, "reject", "Reject", { place, release: waiting })]}
    ${live && targets.length > 0 && action(book, "promote", "Promote", { from: place, release: live }, select("place", "The place to promote to", targets))}
    ${earlier.length > 0 && action(book, "rollback", "Roll back", { place }, select("release", "The release to go back to", earlier))}
    ${live && action(book, "withdraw", "Withdraw", { place, release: live })}
  </div>`;
}

function described(release: Release | undefined): Content {
  return release && html`${releaseLink(release)} <small>${release.formats.join(", ")}</small>`;
}

function placeCard(
  service: Service,
  state: BookReleases,
  at: number,
  lastBuilds: BuildRecord[],
  { role }: Caller,
): Html {
  const [live, dropped] = [releaseOf(state, state.live), droppedIn(state, lastBuilds)];
  const site = live?.formats.includes("site") && service.places.siteUrl(state.place, state.book);
  const rows = state.history
    .toReversed()
    .slice(0, 50)
    .map(({ time, action: what, release: id, by, reason }) => {
      const release = releaseOf(state, id);
      return html`<tr><td>${ago(time)}</td><td>${what}</td><td>${release ? releaseLink(release) : html`<code>${id}</code>`}</td><td>${by}</td><td class="reason">${reason}</td></tr>`;
    });
  const body = html`${dropped && html`<p class="notice">The book is still live, but <a href="${buildPath(dropped.id)}">the last build</a> no longer found it in the repository. Withdraw it if that was meant.</p>`}
    ${facts([
      ["Live", described(live) || "Nothing"],
      ["Waits for approval", described(releaseOf(state, state.waiting))],
      ["Address", state.place],
    ])}
    ${role === "operator" && actions(service, state)}
    <table class="releases"><thead><tr><th scope="col">When</th><th scope="col">What</th><th scope="col">Release</th><th scope="col">Who</th><th scope="col">Why</th></tr></thead><tbody>${rows}</tbody></table>`;
  return card(
    `place-${at}`,
    service.places.nameOf(state.place),
    body,
    site && html`<a href="${site}">Open the site</a>`,
  );
}

/** One book in each of its places. `problem` is why the last request was not carried out. */
export async function bookPage(service: Service, book: string, caller: Caller, problem?: string): Promise<Page> {
  const [states, lastBuilds] = await Promise.all([listReleases(service, { book }), service.list.lastOfEachRef()]);
  const [first] = states;
  if (!first) throw new BuildNotFound(`No place has a release of "${book}".`);
  const title = lastRelease(first)?.title ?? book;
  const body = html`<p class="crumbs"><a href="/ui">Books</a> / ${book}</p>
    <div class="heading"><h1>${title}</h1><a class="button" href="/ui?${String(new URLSearchParams({ book }))}">Its builds</a></div>
    ${problem && html`<p class="notice failed" role="alert">${problem}</p>`}
    ${states.map((state, at) => placeCard(service, state, at, lastBuilds, caller))}`;
  return { title, body, refreshSeconds: problem ? undefined : 5 };
}
