import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { LinkChecker } from "../../../../content/tools/authoring/web-links.ts";
import { page, smallRepository } from "../../../support/books.ts";
import { nisaba } from "../../../support/cli.ts";

const OPTIONS = { concurrency: 8, perHost: 2, delayMs: 0, timeoutMs: 30_000, userAgent: "test" };

async function serve(listener: RequestListener) {
  const server = createServer(listener);
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

function site() {
  let busy = true;
  return serve(({ url, method, socket }, response) => {
    const moved = { "/old": "/ok", "/lost": "/gone", "/loop": "/loop" }[url];
    if (moved) response.writeHead(301, { location: moved });
    else if (url === "/silent") return;
    else if (url === "/hangs-up" && method === "HEAD") socket.destroy();
    else if (url === "/get-only" && method === "HEAD") response.writeHead(405);
    else if (url === "/busy" && busy) response.writeHead(429, { "retry-after": "0" });
    else response.writeHead({ "/gone": 404, "/members": 403 }[url] ?? 200);
    busy &&= method === "HEAD";
    response.end();
  });
}

test.each([
  ["/ok", { result: "ok", status: 200 }],
  ["/get-only", { result: "ok" }],
  ["/hangs-up", { result: "ok" }],
  ["/busy", { result: "ok" }],
  ["/gone", { result: "broken", status: 404 }],
  ["/members", { result: "blocked", status: 403 }],
  ["/old", { result: "redirect", status: 301, location: expect.stringMatching(/\/ok$/) }],
  ["/lost", { result: "broken", status: 404, location: expect.stringMatching(/\/gone$/) }],
  ["/loop", { result: "broken", reason: "too many redirects" }],
])("%s", async (path, expected) => {
  expect(await new LinkChecker(OPTIONS).check((await site()) + path)).toMatchObject(expected);
});

test("a server that never answers is given up", async () => {
  const result = await new LinkChecker({ ...OPTIONS, timeoutMs: 50 }).check(`${await site()}/silent`);
  expect(result).toEqual({ result: "broken", reason: "timed out after 0.05 s" });
});

test("a slow host holds up no other, gets two requests at a time, and each address once", async () => {
  const seen: string[] = [];
  const held: (() => void)[] = [];
  let holding = true;
  const slow = await serve(({ url }, response) => {
    seen.push(url);
    if (holding) held.push(() => response.end());
    else response.end();
  });
  const checker = new LinkChecker({ ...OPTIONS, concurrency: 3 });
  const waiting = Promise.all(["/1", "/1#a", "/2", "/3", "/4"].map((path) => checker.check(slow + path)));
  await expect.poll(() => seen.length, { timeout: 30_000 }).toBe(2);
  expect(await checker.check(`${await site()}/ok`)).toMatchObject({ result: "ok" });
  expect(seen).toHaveLength(2);
  holding = false;
  for (const release of held) release();
  await waiting;
  expect(seen.sort()).toEqual(["/1", "/2", "/3", "/4"]);
});

test("the command lists broken links and redirects with their lines", async () => {
  const host = await site();
  const links = ["/ok", "/gone", "/old", "/gone?a,b"].map(
    (path, n) => `<para id="p${n}"><link url="${host}${path}">x</link></para>`,
  );
  const folder = smallRepository({ m1: page("m1", links.join("\n")) });
  const csv = await nisaba(["links", folder, "--csv", "--all", "--delay", "0", "--ignore", "/ok"]);
  expect(csv.status).toBe(1);
  expect(csv.stdout.replaceAll(host, "").split("\n")).toEqual([
    "file,line,column,url,result,status,location,reason",
    "modules/m1/index.cnxml,10,15,/gone,broken,404,,Not Found",
    "modules/m1/index.cnxml,11,15,/old,redirect,301,/ok,Moved Permanently",
    'modules/m1/index.cnxml,12,15,"/gone?a,b",ok,200,,OK',
    "",
  ]);
  const table = await nisaba(["links", folder, "--ignore", "/gone"]);
  expect(table).toMatchObject({ status: 0, stderr: "2 links: 0 broken, 1 redirected, 0 blocked.\n" });
  expect(table.stdout).toMatch(/index.cnxml:11 +redirect +301 Moved Permanently +\S+\/old → \S+\/ok/);
});
