import { randomBytes } from "node:crypto";
import { chmodSync, cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkout } from "../../git/checkout.ts";
import { Mirrors } from "../../git/mirror.ts";
import { newWorker, resultsOf } from "../support/builder.ts";
import { listFiles, tempFolder } from "../support/folders.ts";
import { commit, git, gitServer } from "../support/git.ts";
import { tinyBook } from "../support/service.ts";

const LARGE = 300_000;

async function setUp(context, token = "") {
  const [server, folder, worker] = [await gitServer(context, { token }), tempFolder(), await newWorker(context)];
  commit(folder, { ...tinyBook(), "media/large.bin": randomBytes(LARGE), "notes.txt": "One\n" });
  const url = server.publish(folder);
  const fetch = async (source = {}, secrets = {}, by = worker) => {
    server.publish(folder);
    server.sent.bytes = 0;
    const steps = await by.build({ url, ...source }, { formats: [], secrets });
    return {
      isWhole: server.sent.bytes > LARGE,
      files: await resultsOf(by, steps),
      reused: steps.get("fetch").step.reused,
    };
  };
  const fresh = async () => (await fetch({}, {}, await newWorker(context))).files;
  return { server, folder, url, worker, fetch, fresh };
}

test("a later fetch gets only what is new, also after a forced push or a change of attributes", async (context) => {
  const { folder, fetch, fresh } = await setUp(context);
  expect(await fetch()).toMatchObject({ isWhole: true, reused: undefined });
  commit(folder, tinyBook("Edited."));
  expect(await fetch()).toEqual({
    isWhole: false,
    files: await fresh(),
    reused: { count: 4, of: 5, kind: "files", why: expect.stringContaining("modules/m1/index.cnxml") },
  });
  git(folder, "reset", "--hard", "HEAD~");
  commit(folder, { ".gitattributes": "*.txt text eol=crlf\n" });
  expect(await fetch()).toEqual({
    isWhole: false,
    files: await fresh(),
    reused: expect.objectContaining({ count: 0 }),
  });
});

test("callers with another token or another trust share no mirror, and the server is always asked", async (context) => {
  const { folder, fetch, server } = await setUp(context, "right");
  const source = { commit: git(folder, "rev-parse", "HEAD") };
  await fetch(source, { gitToken: "right" });
  await expect(fetch(source, { gitToken: "wrong" })).rejects.toThrow("refused access");
  await expect(fetch(source)).rejects.toThrow("refused access");
  expect((await fetch({ ...source, fork: true }, { gitToken: "right" })).isWhole).toBe(true);
  server.authorizations.length = 0;
  expect((await fetch(source, { gitToken: "right" })).isWhole).toBe(false);
  expect(server.authorizations).not.toEqual([]);
});

test("a damaged mirror is made anew", async (context) => {
  const { folder, worker, fetch, fresh } = await setUp(context);
  await fetch();
  const cache = join(worker.home, "cache/blobs");
  const pack = listFiles(cache).find((file) => readFileSync(join(cache, file), "latin1").startsWith("PACK"));
  chmodSync(join(cache, pack), 0o644);
  writeFileSync(join(cache, pack), "PACK, but damaged", { flag: "r+" });
  commit(folder, tinyBook("Edited."));
  expect(await fetch()).toMatchObject({ isWhole: true, files: await fresh() });
  commit(folder, tinyBook("Edited again."));
  expect((await fetch()).isWhole).toBe(false);
});

test("a mirror's packs become one when they are many, and one past the limit is not kept", async (context) => {
  const { server, folder, url } = await setUp(context);
  let earlier = tempFolder();
  const packsAfter = async (text: string, limits: { packs: number; bytes: number }) => {
    commit(folder, tinyBook(text));
    server.publish(folder);
    const [mirrors, tree] = [new Mirrors(earlier, tempFolder(), limits), tempFolder()];
    await checkout({ url, trusted: true, allowPrivateHosts: [], mirrors }, tree, tempFolder());
    expect(statSync(join(tree, "media/large.bin")).size).toBe(LARGE);
    for (const file of mirrors.kept) cpSync(join(earlier, file), join(mirrors.next, file));
    earlier = mirrors.next;
    return readdirSync(earlier, { recursive: true }).filter((file) => file.endsWith(".pack")).length;
  };
  const counts = [];
  for (const text of ["1", "2", "3", "4"]) counts.push(await packsAfter(text, { packs: 2, bytes: 1e9 }));
  expect([...counts, await packsAfter("5", { packs: 9, bytes: LARGE })]).toEqual([1, 2, 1, 2, 0]);
});
