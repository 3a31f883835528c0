import { UsageError } from "./errors.ts";

const SCP_LIKE = /^\w[\w.-]*@\w[\w.-]*:(?![-:])\S+$/;
/** What git allows in a ref's name, less what it could take for an option, a range or a refspec. */
const BAD_REF = /^[-+/]|[\p{Cc} ~^:?*[\\]|\.\.|@\{|\/\/|[/.]$/u;

/** A text that may hold a URL, without the URL's user and password. */
export function withoutCredentials(text: string): string {
  return text.replace(/(https?:\/\/)[^/\s]*@/gi, "$1");
}

/** Whether a URL can only be fetched on the worker's host, which has the folder or the SSH keys. */
export function needsHost(url: string): boolean {
  return /^(file:|ssh:|\/)/.test(url) || SCP_LIKE.test(url);
}

/** Refuses what git could take for an option or a command. Only an operator's URL may be other than http(s). */
export function checkGitUrl(url: string, trusted: boolean): void {
  const protocol = URL.canParse(url) && /^[a-z]+:\/\/(?!-)/.test(url) && !/\p{Cc}/u.test(url) && new URL(url).protocol;
  if (protocol === "https:" || protocol === "http:") return;
  if (trusted && (["ssh:", "git:", "file:"].includes(protocol || "") || url.startsWith("/") || SCP_LIKE.test(url)))
    return;
  const allowed = trusted ? "https, http, ssh, git or file" : "https or http";
  throw new UsageError(`"${withoutCredentials(url)}" is not a git URL that can be fetched. It must use ${allowed}.`);
}

/** A branch, a tag or a commit. The `@` of `@commit` is dropped. */
export function checkRef(ref: string): string {
  const name = ref.replace(/^@(?=[0-9a-f]{4,64}$)/i, "");
  if (name === "" || name.length > 255 || BAD_REF.test(name))
    throw new UsageError(`"${ref}" is not a branch, a tag or a commit.`);
  return name;
}

/** `owner/name` stands for a repository on GitHub. */
export function expandRepository(source: string, githubUrl: string): string {
  return /^\w[\w.-]*\/\w[\w.-]*$/.test(source)
    ? `${githubUrl.replace(/\/$/, "")}/${source.replace(/\.git$/, "")}.git`
    : source;
}

/** Where a repository is, whichever way its URL is written. A folder has no host. */
export function locate(url: string): { host: string; origin: string; path: string } {
  const address = url.replace(/^[\w.-]+@([\w.-]+):\/?/, "ssh://$1/");
  const parsed = URL.canParse(address) ? new URL(address) : undefined;
  const host = parsed?.hostname ?? "";
  const origin = /^https?:/.test(address) && parsed ? parsed.origin : host && `https://${host}`;
  return { host, origin, path: (parsed?.pathname ?? url).replace(/^\/+|(\.git)?\/*$/g, "") };
}

/** Whether two URLs lead to one repository, as its addresses for HTTPS and SSH do. */
export function sameRepository(one: string, other: string): boolean {
  const name = (url: string): string => {
    const { origin, path } = locate(url);
    return origin ? `${origin.replace(/^https?:/, "")}/${path}`.toLowerCase() : path;
  };
  return name(one) === name(other);
}

/** A time as the outputs state it. */
export function formatDate(epochSeconds: number): string {
  return new Date(epochSeconds * 1000).toISOString().replace(/\.\d+Z$/, "+00:00");
}
