import type { Audience, BuildRequest } from "../../schemas/build.ts";
import { ANY_HOST, type Outgoing, Refusal, send } from "./sending.ts";

export type ForgeTarget = NonNullable<Audience["status"]>;

const COMMENTS_A_PAGE = 100;
const MAX_PAGES = 50;

export function tokenOf(source: BuildRequest["source"]): string {
  const variable = (source.kind === "git" && source.tokenVariable) || "";
  const token = process.env[variable];
  if (!token) throw new Refusal(`The worker has no ${variable}.`, true);
  return token;
}

/** The address of a repository in its forge's API, and the headers that sign in there. */
export function repositoryApi({ forge, apiUrl, repository }: ForgeTarget, token: string): Outgoing {
  // A token for git may be written `USER:TOKEN`.
  const bare = token.slice(token.indexOf(":") + 1);
  if (forge === "gitlab")
    return { url: `${apiUrl}/projects/${encodeURIComponent(repository)}`, headers: { "private-token": bare } };
  return {
    url: `${apiUrl}/repos/${inPath(repository)}`,
    headers: { authorization: `${forge === "github" ? "Bearer" : "token"} ${bare}` },
  };
}

function inPath(name: string): string {
  return name.split("/").map(encodeURIComponent).join("/");
}

function isMissing(error: unknown): boolean {
  return error instanceof Refusal && error.status === 404;
}

/** One pull or merge request at its forge. */
export class ForgePull {
  readonly #comments: string;

  constructor(
    private readonly target: ForgeTarget,
    private readonly token: string,
    private readonly number: number,
  ) {
    this.#comments = target.forge === "gitlab" ? `merge_requests/${number}/notes` : `issues/${number}/comments`;
  }

  /** The commit at which the request left the branch. What others have put on the branch since is not its change. */
  async mergeBase(branch: string, commit: string): Promise<string | undefined> {
    const refs = new URLSearchParams([branch, commit].map((ref): [string, string] => ["refs[]", ref]));
    const path = {
      github: `compare/${inPath(branch)}...${commit}?per_page=1`,
      gitlab: `repository/merge_base?${refs}`,
      gitea: `pulls/${this.number}`,
    }[this.target.forge];
    type Reply = { merge_base_commit?: { sha: string }; merge_base?: string; id?: unknown };
    const reply = await this.#call<Reply>("GET", path).catch((error): Reply => {
      if (isMissing(error) || (error instanceof Refusal && error.final)) return {};
      throw error;
    });
    const hash = String(reply.merge_base_commit?.sha ?? reply.merge_base ?? reply.id);
    return /^[0-9a-f]{40,64}$/.test(hash) ? hash : undefined;
  }

  async addComment(body: string): Promise<number> {
    return (await this.#call<{ id: number }>("POST", this.#comments, { body })).id;
  }

  /** Says whether the comment still exists. */
  async editComment(id: number, body: string): Promise<boolean> {
    const [method, path] =
      this.target.forge === "gitlab" ? ["PUT", `${this.#comments}/${id}`] : ["PATCH", `issues/comments/${id}`];
    return this.#call(method, path, { body }).then(
      () => true,
      (error) => !isMissing(error) && Promise.reject(error),
    );
  }

  /** The first comment that begins so. A later one only quotes it. */
  async findComment(beginning: string): Promise<number | undefined> {
    const { forge } = this.target;
    for (let page = 1; page <= MAX_PAGES; page++) {
      const query = `per_page=${COMMENTS_A_PAGE}&page=${page}${forge === "gitlab" ? "&sort=asc" : ""}`;
      const comments = await this.#call<{ id: number; body?: string }[]>("GET", `${this.#comments}?${query}`);
      const found = comments.find(({ body }) => body?.startsWith(beginning));
      // Gitea gives them all at once.
      if (found || forge === "gitea" || comments.length < COMMENTS_A_PAGE) return found?.id;
    }
    return undefined;
  }

  async #call<Reply>(method: string, path: string, json?: object): Promise<Reply> {
    const { url, headers } = repositoryApi(this.target, this.token);
    const reply = await send({ url: `${url}/${path}`, headers, method, body: json && JSON.stringify(json) }, ANY_HOST);
    try {
      return JSON.parse(reply.toString());
    } catch {
      throw new Refusal("Its answer is not JSON.", false);
    }
  }
}
