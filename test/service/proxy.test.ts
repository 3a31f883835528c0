import { expect, test } from "vitest";
import { sha256 } from "../../store/disk.ts";
import { page, png, smallRepository } from "../support/books.ts";
import { gateway } from "../support/gateway.ts";
import { commit, gitServer } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { need } from "../support/needs.ts";
import { HOOK_SECRET, listener, startService } from "../support/service.ts";
import { until } from "../support/wait.ts";

test("a proxy and a private authority reach git, LFS, exercises, S3, statuses and callbacks", async (context) => {
  const picture = png();
  const oid = sha256(picture);
  const content = `<media id="m" alt="A"><image mime-type="image/png" src="../../media/a.png"/></media>
    <exercise id="e"><problem id="q"><para id="p"><link class="os-embed" url="#exercise/x"/></para></problem></exercise>`;
  const folder = smallRepository(
    { m1: page("m1", content) },
    {
      ".gitattributes": "*.png filter=lfs\n",
      "media/a.png": `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize ${picture.length}\n`,
    },
  );
  const after = commit(folder);
  const batch = { objects: [{ oid, actions: { download: { href: "https://web.test/picture" } } }] };
  const forge = await gitServer(context, { lfs: batch });
  forge.publish(folder);
  const exercises = JSON.stringify({ items: [{ questions: [{ id: 1, stem_html: "Why?" }] }] });
  const web = await listener(context, ({ url }) => (url === "/picture" ? picture : exercises));
  const s3 = need(context, "S3", process.env.NISABA_TEST_S3);
  const proxy = await gateway(context, { "forge.test": forge.origin, "web.test": web.url, "s3.test": s3 });
  const repository = { url: "https://forge.test/owner/book.git", secret: HOOK_SECRET, formats: ["web"] };
  const site = new Installation(context, {
    docker: true,
    s3: true,
    config: {
      repositories: [{ ...repository, tokenVariable: "TOKEN", apiUrl: "https://web.test/api" }],
      exercisesUrl: "https://web.test",
      docker: { network: "host" },
    },
    env: { ...proxy.env, AWS_ENDPOINT_URL: "https://s3.test", TOKEN: "token" },
  });
  const service = await startService(site);
  const pushed = await service.push("gitea", { ref: "refs/heads/main", after });
  const { status, failure, diagnostics } = await service.ended(pushed.json.id);
  expect([status, failure, diagnostics]).toEqual(["completed", undefined, []]);
  const asked = { source: "owner/book", stopAt: "fetch", callbackUrl: "https://web.test/done" };
  await service.ended((await service.ask("/api/builds", { json: asked })).json.id);

  await until("the callback", () => proxy.seen.includes("POST web.test/done"));
  expect(proxy.seen).toEqual(
    expect.arrayContaining([
      "POST forge.test/owner/book.git/git-upload-pack",
      "POST forge.test/owner/book.git/info/lfs/objects/batch",
      "GET web.test/picture",
      "GET web.test/api/exercises",
      `POST web.test/api/repos/owner/book/statuses/${after}`,
      expect.stringMatching(/^PUT s3.test\/.*\/blobs\//),
    ]),
  );
});
