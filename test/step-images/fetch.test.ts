import { chmodSync, existsSync, lstatSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import fetch from "../../step-images/fetch/main.ts";
import { performStep } from "../../step-images/runtime/step.ts";
import { sha256 } from "../../store/disk.ts";
import { UsageError } from "../../support/errors.ts";
import { listFiles, tempFolder } from "../support/folders.ts";
import { commit, git, gitServer } from "../support/git.ts";
import { listen } from "../support/http.ts";
import { useEnvironment } from "../support/stores.ts";

async function fetched(source: object, { gitToken = undefined, allowPrivateHosts = [] } = {}) {
  const params = { source: { kind: "git", trusted: true, ...source }, allowPrivateHosts };
  const folder = tempFolder({ "in/task.json": JSON.stringify({ step: "fetch", params }) });
  const out = join(folder, "out");
  mkdirSync(out);
  const { diagnostics } = await performStep(fetch, folder, { gitToken });
  const text = (file: string) => readFileSync(join(out, "repository", file), "utf8");
  const commitFile = join(out, "commit.json");
  return { out, diagnostics, text, commit: existsSync(commitFile) && JSON.parse(readFileSync(commitFile, "utf8")) };
}

function withSubmodule(url: string, hash: string) {
  const folder = tempFolder();
  commit(folder, { ".gitmodules": `[submodule "shared"]\n\tpath = media/shared\n\turl = ${url}\n` });
  git(folder, "update-index", "--add", "--cacheinfo", `160000,${hash},media/shared`);
  git(folder, "commit", "--message", "Add a submodule");
  return folder;
}

test("gets a branch, a tag or a commit, with its date in UTC", async (context) => {
  const folder = tempFolder();
  const first = commit(folder, { page: "first" });
  git(folder, "tag", "--annotate", "v1", "--message", "First edition");
  git(folder, "branch", "fix/#12");
  const second = commit(folder, { page: "second" });
  const url = (await gitServer(context)).publish(folder);
  const newest = await fetched({ url });
  expect(newest.commit).toEqual({ commit: second, version: second.slice(0, 7), date: "2024-05-17T09:30:00+00:00" });
  expect(listFiles(newest.out)).toEqual(["branch.txt", "commit.json", "repository/page"]);
  expect(readFileSync(join(newest.out, "branch.txt"), "utf8")).toBe("main");
  for (const ref of ["v1", "fix/#12", first, `@${first}`, first.slice(0, 7)]) {
    const older = await fetched({ url, ref });
    expect([ref, older.commit.commit, older.text("page")]).toEqual([ref, first, "first"]);
  }
  await expect(fetched({ url, ref: "mian" })).rejects.toThrow(/no branch, tag or commit "mian".*fix\/#12, main/);
  await expect(fetched({ url: url.replace("book", "none") })).rejects.toThrow(UsageError);
});

test.for([
  ["the branch that a new repository starts on", ["--initial-branch=master"]],
  ["SHA-256 hashes", ["--initial-branch=main", "--object-format=sha256"]],
] as const)("gets any kind of ref from a repository with %s", async ([, flags], context) => {
  const server = await gitServer(context);
  const folder = join(server.root, "book");
  git(server.root, "init", "--quiet", ...flags, "book");
  const [first, second] = [commit(folder, { page: "first" }), commit(folder, { page: "second" })];
  const commitOf = async (ref?: string) => (await fetched({ url: `${server.origin}/book`, ref })).commit.commit;
  expect([await commitOf(), await commitOf(first), await commitOf(first.slice(0, 7))]).toEqual([second, first, first]);
});

test("an address without .git is fetched with a token, where the forge redirects it as GitLab does", async (context) => {
  const folder = tempFolder();
  const hash = commit(folder, { page: "text" });
  const url = (await gitServer(context, { token: "secret", redirectBare: true })).publish(folder).replace(/\.git$/, "");
  expect((await fetched({ url }, { gitToken: "secret" })).commit.commit).toBe(hash);
});

test("a key that SSH refuses is named, and is not tried again", async (context) => {
  const bin = tempFolder({ ssh: "#!/bin/sh\necho 'git@forge: Permission denied (publickey).' >&2\nexit 255\n" });
  chmodSync(join(bin, "ssh"), 0o755);
  useEnvironment(context, { PATH: `${bin}:${process.env.PATH}` });
  const error = await fetched({ url: "git@forge.invalid:press/book.git" }).catch((refusal) => refusal);
  expect([error.name, error.message]).toEqual(["UsageError", expect.stringContaining("Permission denied (publickey)")]);
});

test("a private repository needs its token, which no error repeats", async (context) => {
  const folder = tempFolder();
  commit(folder, { page: "private" });
  const url = (await gitServer(context, { token: "right-token" })).publish(folder);
  await expect(fetched({ url })).rejects.toThrow(`${url} refused access. If it is private, set NISABA_GIT_TOKEN.`);
  await expect(fetched({ url }, { gitToken: "wrong-token" })).rejects.toThrow(
    `${url} refused access. Check the token.`,
  );
  for (const gitToken of ["right-token", "user:right-token"])
    expect((await fetched({ url }, { gitToken })).text("page")).toBe("private");
});

test("a URL that no operator chose may not be private", async (context) => {
  const [server, folder] = [await gitServer(context), tempFolder()];
  commit(folder, { page: "inside" });
  const source = { url: server.publish(folder), trusted: false };
  await expect(fetched(source)).rejects.toThrow(/private address/);
  expect(server.authorizations).toEqual([]);
  expect((await fetched(source, { allowPrivateHosts: ["127.0.0.1"] })).text("page")).toBe("inside");
});

describe("submodules", () => {
  test("come at their recorded commit, with the token of their own server", async (context) => {
    const [server, shared] = [await gitServer(context, { token: "token" }), tempFolder()];
    const recorded = commit(shared, { picture: "recorded" });
    commit(shared, { picture: "later" });
    server.publish(shared, "owner/shared");
    const url = server.publish(withSubmodule("../shared.git", recorded));
    expect((await fetched({ url }, { gitToken: "token" })).text("media/shared/picture")).toBe("recorded");
  });

  test("on another private server need leave, and get no token", async (context) => {
    const [server, other, shared] = [await gitServer(context), await gitServer(context), tempFolder()];
    const recorded = commit(shared, { picture: "elsewhere" });
    const url = server.publish(withSubmodule(other.publish(shared), recorded));
    const { diagnostics } = await fetched({ url }, { gitToken: "token" });
    expect(diagnostics).toMatchObject([
      { code: "refused-submodule", message: expect.stringMatching(/media\/shared.*private address/) },
    ]);
    expect(other.authorizations).toEqual([]);
    const allowed = await fetched({ url }, { gitToken: "token", allowPrivateHosts: ["127.0.0.1"] });
    expect(allowed.text("media/shared/picture")).toBe("elsewhere");
    expect(other.authorizations.filter(Boolean)).toEqual([]);
  });

  test("cannot name a folder of the host, or a command", async (context) => {
    const [server, local] = [await gitServer(context), tempFolder()];
    const recorded = commit(local, { secret: "of the host" });
    for (const address of [local, `file://${local}`, "ext::true"]) {
      const { diagnostics, out } = await fetched({ url: server.publish(withSubmodule(address, recorded)) });
      expect(diagnostics).toMatchObject([{ code: "refused-submodule" }]);
      expect(listFiles(out)).toEqual(["repository/.gitmodules"]);
    }
  });
});

test("a symbolic link becomes what it leads to, unless that is outside", async (context) => {
  const [server, folder] = [await gitServer(context), tempFolder({ "media/a.svg": "picture" })];
  symlinkSync("media/a.svg", join(folder, "b.svg"));
  symlinkSync("media", join(folder, "pictures"));
  commit(folder);
  const { text, out } = await fetched({ url: server.publish(folder) });
  expect([text("b.svg"), text("pictures/a.svg"), lstatSync(join(out, "repository/b.svg")).isFile()]).toEqual([
    "picture",
    "picture",
    true,
  ]);
  symlinkSync(join(tempFolder({ secret: "" }), "secret"), join(folder, "outside"));
  symlinkSync(".", join(folder, "media/circle"));
  commit(folder);
  const { diagnostics } = await fetched({ url: server.publish(folder) });
  expect(diagnostics.map(({ file }) => file).sort()).toEqual(["media/circle", "outside", "pictures/circle"]);
});

test("a Git LFS pointer becomes its file, and stays a pointer if the server lacks it", async (context) => {
  const [server, folder] = [await gitServer(context), tempFolder()];
  const pointer = (text: string) =>
    `version https://git-lfs.github.com/spec/v1\noid sha256:${sha256(text)}\nsize ${text.length}\n`;
  commit(folder, { ".gitattributes": "*.png filter=lfs\n", "a.png": pointer("large"), "b.png": pointer("lost") });
  server.publish(folder);
  const origin = await listen(context, (request, response) => {
    if (request.url === "/large") return response.end("large");
    const objects = [
      { oid: sha256("large"), actions: { download: { href: `${origin}/large` } } },
      { oid: sha256("lost") },
    ];
    if (request.url === "/owner/book.git/info/lfs/objects/batch") return response.end(JSON.stringify({ objects }));
    response.writeHead(302, { location: server.origin + request.url }).end();
  });
  const { text } = await fetched({ url: `${origin}/owner/book.git` });
  expect([text("a.png"), text("b.png")]).toEqual(["large", pointer("lost")]);
});
