import type { Repositories } from "../../builds/repositories.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import { type Html, html } from "./html.ts";
import { card, count, link } from "./parts.ts";

const MAX_SHOWN = 200;
const WARNINGS_UNFOLDED = 3;

/** The errors, and below them the warnings, each with its lines of the book and a link to them at the forge. */
export function problemsCard(
  repositories: Repositories,
  record: BuildRecord,
  diagnostics: Diagnostic[],
): Html | undefined {
  if (diagnostics.length === 0) return undefined;
  const item = (problem: Diagnostic): Html => {
    const { severity, code, message, file, line, column, frame, hint } = problem;
    const place = [file, line, column].filter(Boolean).join(":");
    // A broken hand-off is about a file that a step wrote, which the repository does not have.
    const inBook = line !== undefined || record.failure?.kind !== "hand-off";
    return html`<li class="${severity}">
      <p><span class="severity">${severity}</span> ${message}</p>
      <p class="place">${file && link(inBook ? repositories.linkTo(record, problem) : undefined, place)} <code>${code}</code></p>
      ${frame && html`<pre tabindex="0">${frame}</pre>`}
      ${hint && html`<p class="hint">${hint}</p>`}
    </li>`;
  };
  const list = (problems: Diagnostic[]): Html =>
    html`<ul class="problems">${problems.slice(0, MAX_SHOWN).map(item)}</ul>
    ${problems.length > MAX_SHOWN && html`<p class="more">The other ${problems.length - MAX_SHOWN} are in <a href="/api/builds/${record.id}">the build's JSON</a>.</p>`}`;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  const folded = warnings.length > WARNINGS_UNFOLDED || (warnings.length > 0 && errors.length > 0);
  const body = html`${errors.length > 0 && list(errors)}
    ${folded ? html`<details id="warnings"><summary>Show ${count(warnings.length, "warning")}</summary>${list(warnings)}</details>` : warnings.length > 0 && list(warnings)}`;
  return card("problems", "Problems", body, `${count(errors.length, "error")}, ${count(warnings.length, "warning")}`);
}
