import { nameOf } from "../../builds/repositories.ts";
import type { NewBuild } from "../../schemas/api.ts";
import type { Form } from "../http/forms.ts";
import type { Service } from "../service.ts";
import { html } from "./html.ts";
import type { Page } from "./layout.ts";

export function readNewBuild(form: Form): NewBuild {
  const formats = form.all("format");
  const ticked = (name: string): true | undefined => (form.text(name) ? true : undefined);
  return {
    source: form.text("source") ?? "",
    ref: form.text("ref"),
    books: form
      .text("books")
      ?.split(/[\s,]+/)
      .filter(Boolean),
    formats: formats.length > 0 ? formats : undefined,
    noCache: ticked("noCache"),
    offline: ticked("offline"),
    keepGoing: ticked("keepGoing"),
    publish: ticked("publish"),
  };
}

/** After a refusal the form comes back as it was filled in. */
export function newPage({ repositories, steps }: Service, given: Partial<NewBuild> = {}, problem?: string): Page {
  const formats = steps.flatMap(({ delivers }) => (delivers && !delivers.always ? delivers.format : []));
  const [only, ...others] = repositories.all.map(nameOf);
  const option = (name: "noCache" | "offline" | "keepGoing" | "publish", label: string) =>
    html`<label class="tick"><input type="checkbox" name="${name}" ${given[name] && "checked"}> ${label}</label>`;
  const body = html`<div class="narrow"><h1>New build</h1>
  <form class="card form" method="post" action="/ui/new">
    ${problem && html`<p class="notice failed" role="alert">${problem}</p>`}
    <label>Repository <small>One of the config, a git URL, or owner/name on GitHub</small>
      <input name="source" value="${given.source ?? (others.length === 0 && only)}" list="repositories" required autofocus autocapitalize="off" spellcheck="false"></label>
    <datalist id="repositories">${repositories.all.map((one) => html`<option value="${nameOf(one)}"></option>`)}</datalist>
    <label>Branch, tag or commit <small>Empty for the default branch</small>
      <input name="ref" value="${given.ref}" autocapitalize="off" spellcheck="false"></label>
    <label>Books <small>Slugs with commas between them. Empty for the repository's usual books</small>
      <input name="books" value="${given.books?.join(", ")}" autocapitalize="off" spellcheck="false"></label>
    <fieldset class="row"><legend>Formats <small>None for the config's, or else web and site</small></legend>
      ${formats.map((format) => html`<label class="tick"><input type="checkbox" name="format" value="${format}" ${given.formats?.includes(format) && "checked"}> ${format}</label>`)}
    </fieldset>
    <fieldset><legend>Options</legend>
      ${repositories.all.some(({ publish }) => publish) && option("publish", "Publish the result")}
      ${option("noCache", "Run every step, even if it is cached")}
      ${option("offline", "Put placeholders for exercises from the exercise service")}
      ${option("keepGoing", "Build in spite of dead links and missing pictures")}
    </fieldset>
    <div><button class="primary">Start the build</button></div>
  </form></div>`;
  return { title: "New build", body };
}
