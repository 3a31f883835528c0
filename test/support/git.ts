import { execFileSync, spawn } from "node:child_process";
import { join } from "node:path";
import { tempFolder, writeFiles } from "./folders.ts";
import { listen, type Owner } from "./http.ts";

const WHEN = "2024-05-17T11:30:00+02:00";
export const GIT_ENVIRONMENT = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  ...Object.fromEntries(
    ["AUTHOR", "COMMITTER"].flatMap((role) => [
      [`GIT_${role}_NAME`, "Test"],
      [`GIT_${role}_EMAIL`, "test@example.invalid"],
      [`GIT_${role}_DATE`, WHEN],
    ]),
  ),
};

/** It blocks, so it must not talk to a server in this process. */
export function git(folder: string, ...args: string[]) {
  return execFileSync("git", args, { cwd: folder, env: { ...process.env, ...GIT_ENVIRONMENT }, stdio: "pipe" })
    .toString()
    .trim();
}

/** Writes the files and commits everything on `main`, in a repository that is made if need be. Returns the hash. */
export function commit(folder: string, files: Record<string, string | Uint8Array> = {}, date = WHEN) {
  writeFiles(folder, files);
  git(folder, "init", "--quiet", "--initial-branch=main");
  git(folder, "add", "--all");
  const env = { ...process.env, ...GIT_ENVIRONMENT, GIT_COMMITTER_DATE: date };
  execFileSync("git", ["commit", "--quiet", "--allow-empty", "--message", "A change"], { cwd: folder, env });
  return git(folder, "rev-parse", "HEAD");
}

/** git's own HTTP backend on loopback. With a `token`, it serves only requests that carry it. */
export async function gitServer(context: Owner, { token = "", redirectBare = false, lfs = {} } = {}) {
  const root = tempFolder();
  const authorizations: (string | undefined)[] = [];
  const sent = { bytes: 0 };
  const origin = await listen(context, (request, response) => {
    const {
      authorization,
      "content-type": type,
      "content-encoding": encoding,
      "git-protocol": protocol,
    } = request.headers;
    authorizations.push(authorization);
    if (token && !atob(authorization?.split(" ")[1] ?? "").endsWith(`:${token}`)) {
      return void response.writeHead(401, { "www-authenticate": 'Basic realm="git"' }).end();
    }
    const [path = "", QUERY_STRING = ""] = (request.url ?? "").split("?");
    if (path.endsWith("/info/lfs/objects/batch")) return void response.end(JSON.stringify(lfs));
    if (redirectBare && !path.includes(".git/"))
      return void response.writeHead(301, { location: request.url?.replace("/info/", ".git/info/") }).end();
    const cgi = {
      PATH_INFO: decodeURIComponent(path),
      QUERY_STRING,
      REQUEST_METHOD: request.method,
      REMOTE_USER: "test",
    };
    const headers = { CONTENT_TYPE: type, HTTP_CONTENT_ENCODING: encoding, GIT_PROTOCOL: protocol?.toString() };
    const env = { PATH: process.env.PATH, GIT_PROJECT_ROOT: root, GIT_HTTP_EXPORT_ALL: "1", ...cgi, ...headers };
    const backend = spawn("git", ["http-backend"], { env, stdio: ["pipe", "pipe", "ignore"] });
    request.pipe(backend.stdin).on("error", () => undefined);
    const chunks: Buffer[] = [];
    backend.stdout
      .on("data", (chunk) => chunks.push(chunk))
      .on("end", () => {
        const reply = Buffer.concat(chunks);
        const split = reply.indexOf("\r\n\r\n");
        const fields = Object.fromEntries(
          reply
            .toString("latin1", 0, split)
            .split("\r\n")
            .map((line) => line.split(": ")),
        );
        sent.bytes += reply.length;
        response.writeHead(Number.parseInt(fields.Status ?? "200", 10), fields).end(reply.subarray(split + 4));
      });
  });
  return {
    origin,
    /** The folder of the bare repositories. */
    root,
    authorizations,
    sent,
    /** Puts all of a repository's refs on the server as `NAME.git`, and returns its URL. */
    publish(folder: string, name = "owner/book") {
      git(root, "init", "--quiet", "--bare", "--initial-branch=main", `${name}.git`);
      git(folder, "push", "--quiet", "--mirror", join(root, `${name}.git`));
      return `${origin}/${name}.git`;
    },
  };
}
