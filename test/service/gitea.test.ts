import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { page, png, smallRepository, uuidOf } from "../support/books.ts";
import { tempFolder, writeFiles } from "../support/folders.ts";
import { commit, git } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { findProgram, need } from "../support/needs.ts";
import { HOOK_SECRET, startService } from "../support/service.ts";
import { startGitea } from "../support/services/gitea.ts";
import { until } from "../support/wait.ts";

const image = (file: string) =>
  `<media id="${file.replace(/\W/g, "")}" alt="A"><image mime-type="image/png" src="../../media/${file}"/></media>`;

test("a push to Gitea builds a private book with LFS and a submodule, sets its status, and publishes it", async (context) => {
  need(context, "git-lfs", findProgram("git-lfs"));
  const gitea = await startGitea(context);
  const [url, sharedUrl] = [await gitea.create("book"), await gitea.create("shared")];
  const pictures = { large: png(5, 5), shared: png(6, 6) };
  const shared = tempFolder();
  const sharedCommit = commit(shared, { "logo.png": pictures.shared });
  await gitea.push(shared, sharedUrl);

  const work = smallRepository({ m1: page("m1", image("large.png") + image("shared/logo.png")) });
  commit(work);
  git(work, "lfs", "install", "--local");
  git(work, "lfs", "track", "*.png");
  writeFiles(work, {
    "media/large.png": pictures.large,
    ".gitmodules": '[submodule "s"]\npath = media/shared\nurl = ../shared.git\n',
  });
  git(work, "clone", "--quiet", shared, "media/shared");
  const first = commit(work);
  expect([git(work, "show", "HEAD:media/large.png"), git(work, "ls-tree", "HEAD", "media/shared")]).toEqual([
    expect.stringContaining("git-lfs"),
    expect.stringContaining(sharedCommit),
  ]);

  const repository = { url, secret: HOOK_SECRET, tokenVariable: "TOKEN", publish: "public" };
  const config = { repositories: [repository], docker: { network: "host" } };
  const site = new Installation(context, { docker: true, config, env: { TOKEN: gitea.token } });
  const service = await startService(site);
  const hook = (content_type: string) => ({
    type: "gitea",
    active: true,
    events: ["push"],
    config: { url: `${service.url}/hooks/gitea`, content_type, secret: HOOK_SECRET },
  });
  const statusOf = (hash: string) =>
    until(
      `the status of ${hash}`,
      async () => (await gitea.api(`/repos/press/book/statuses/${hash}`)).find(({ status }) => status !== "pending"),
      300,
    );

  const { id } = await gitea.api("/repos/press/book/hooks", hook("json"));
  await gitea.push(work, url);
  expect(await statusOf(first)).toMatchObject({
    status: "success",
    context: "nisaba",
    target_url: expect.stringContaining(`${service.url}/ui/builds/`),
  });
  const published = (path: string) => join(site.folder, "public", path);
  expect(existsSync(published(`web/contents/${uuidOf("demo")}@${first.slice(0, 7)}.json`))).toBe(true);
  for (const picture of Object.values(pictures))
    expect(readFileSync(published(`web/resources/${createHash("sha1").update(picture).digest("hex")}`))).toEqual(
      Buffer.from(picture),
    );

  // The other way in which Gitea sends a hook, and a book that is wrong.
  await gitea.api(`/repos/press/book/hooks/${id}`, undefined, "DELETE");
  await gitea.api("/repos/press/book/hooks", hook("form"));
  const second = commit(work, { "modules/m1/index.cnxml": page("m1", "<para>Never closed") });
  await gitea.push(work, url);
  expect(await statusOf(second)).toMatchObject({
    status: "failure",
    description: expect.stringContaining("modules/m1/index.cnxml"),
  });
});
