import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, expect, test } from "vitest";
import { ExerciseService } from "../../../../content/assemble/exercises/service.ts";
import { UsageError } from "../../../../support/errors.ts";
import { page, png, smallRepository } from "../../../support/books.ts";
import { Steps } from "../../../support/steps.ts";

const servers: Server[] = [];
afterEach(() => {
  for (const server of servers.splice(0)) server.close();
});

/** A server on loopback that notes each request. */
async function serve(answer: (request: IncomingMessage, response: ServerResponse, count: number) => unknown) {
  const requests: { url?: string; authorization?: string }[] = [];
  const server = createServer((request, response) => {
    const count = requests.push({ url: request.url, authorization: request.headers.authorization });
    answer(request, response, count);
  });
  servers.push(server);
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, server };
}

const reply = (stem: string) => JSON.stringify({ items: [{ questions: [{ id: 1, stem_html: stem }] }] });
const client = (url: string, token?: string) =>
  new ExerciseService({ url, token, allowPrivateHosts: [], firstPauseMs: 1 });

function online(exercisesUrl: string, urls: string[], allowPrivateHosts: string[] = []) {
  const links = urls.map((url) => `<para><link class="os-embed" url="${url}"/></para>`);
  const params = { offline: false, exercisesUrl, allowPrivateHosts };
  return new Steps(smallRepository({ m1: page("m1", links.join("\n")) }), {
    params,
    secrets: { exercisesToken: "s3cret" },
  });
}

test("exercises and their pictures reach the assembled book and the resources", async () => {
  const service = await serve(({ url }, response) => {
    if (url === "/a.png") return response.end(png(6, 5));
    response.end(url?.includes("gone") ? '{"items":[]}' : reply('Name it: <img src="/a.png" alt="A">'));
  });
  const steps = online(`${service.url}/`, ["#exercise/a &amp; b", "#ost/api/ex/t", "#ost/api/ex/t", "#exercise/gone"]);
  const fetched = await steps.run("fetch-exercises");
  const book = (await steps.run("assemble")).text("demo.assembled.xhtml");
  const resources = await steps.run("fetch-metadata");

  expect(service.requests.map(({ url }) => url).sort()).toEqual([
    "/a.png",
    "/api/exercises?q=nickname:a%20%26%20b",
    "/api/exercises?q=nickname:gone",
    "/api/exercises?q=tag:t",
  ]);
  expect(service.requests.every(({ authorization }) => authorization === "Bearer s3cret")).toBe(true);
  const pictures = [...book.matchAll(/Name it: <img src="\.\.\/(resources\/\w+)"/g)].map(([, file = ""]) => file);
  expect(pictures).toHaveLength(3);
  expect(resources.read(pictures[0] ?? "")).toEqual(png(6, 5));
  expect(Object.values(resources.json("resources.json"))).toMatchObject([{ original_name: "a.png", width: 6 }]);
  expect(book + fetched.text("exercises.json")).not.toContain("s3cret");
  expect(steps.diagnostics).toMatchObject([{ code: "missing-exercise", line: 12 }]);
});

test("a picture on another private host is fetched only if that is allowed, and never with the token", async () => {
  const other = await serve((_, response) => response.end(png()));
  const service = await serve(({ url }, response) => {
    if (url === "/moved.png") return response.writeHead(302, { location: `${other.url}/b.png` }).end();
    response.end(reply(`<img src="${other.url}/a.png"><img src="/moved.png">`));
  });
  const refused = online(service.url, ["#exercise/x"]);
  await refused.run("fetch-exercises");
  const warning = { code: "missing-exercise-picture", line: 9, message: expect.stringContaining("allowPrivateHosts") };
  expect(refused.diagnostics).toMatchObject([warning, warning]);
  expect(other.requests).toEqual([]);

  const allowed = online(service.url, ["#exercise/x"], [new URL(other.url).host]);
  await allowed.run("fetch-exercises");
  expect(allowed.diagnostics).toEqual([]);
  expect(other.requests.map(({ authorization }) => authorization)).toEqual([undefined, undefined]);
});

test("a picture that is gone, or is no picture, is a warning", async () => {
  const service = await serve(({ url }, response) => {
    if (url === "/gone.png") return response.writeHead(404).end();
    response.end(url === "/page.png" ? "<html>Sorry" : reply('<img src="/gone.png"><img src="/page.png">'));
  });
  const steps = online(service.url, ["#exercise/x"]);
  expect((await steps.run("fetch-exercises")).list()).toEqual(["exercises.json"]);
  expect(steps.diagnostics.map(({ message }) => message)).toEqual([
    expect.stringContaining("HTTP 404"),
    expect.stringContaining("not a picture"),
  ]);
});

test("a service that answers 404 has the wrong address, and its exercises are not just missing", async () => {
  const service = await serve((_request, response) => response.writeHead(404).end());
  await expect(online(`${service.url}/v2`, ["#exercise/x"]).run("fetch-exercises")).rejects.toThrow(
    "has nothing at /v2/api/exercises (HTTP 404). Check exercisesUrl.",
  );
});

test("only a few requests are open at a time", async () => {
  let [open, most] = [0, 0];
  const service = await serve(async (_, response) => {
    most = Math.max(most, ++open);
    await sleep(10);
    open--;
    response.end(reply("q"));
  });
  await online(
    service.url,
    Array.from({ length: 16 }, (_, n) => `#exercise/${n}`),
  ).run("fetch-exercises");
  expect(service.requests).toHaveLength(16);
  expect(most).toBeLessThanOrEqual(4);
});

test("offline, the service is not asked", async () => {
  const service = await serve((_, response) => response.end(reply("q")));
  const repository = smallRepository({ m1: page("m1", '<link url="#exercise/x"/>') });
  const steps = new Steps(repository, { params: { offline: true, exercisesUrl: service.url } });
  await steps.run("fetch-exercises");
  expect((await steps.run("assemble")).text("demo.assembled.xhtml")).toContain(">MISSING EXERCISE: tag:x</span>");
  expect(service.requests).toEqual([]);
});

test("a fault of the server or a lost connection is tried again", async () => {
  const service = await serve((request, response, count) => {
    if (count === 1) return response.writeHead(503).end();
    return count === 2 ? request.destroy() : response.end(reply("q"));
  });
  expect((await client(service.url).search("tag:t")).items).toHaveLength(1);
  expect(service.requests).toHaveLength(3);
});

test.for([
  [401, "", "refuses the token"],
  [429, "", "HTTP 429"],
  [200, "<html>", "not JSON"],
  [200, '{"items":[{}]}', "/items/0/questions"],
] as const)("HTTP %i %s is not tried again", async ([status, body, cause]) => {
  const service = await serve((_, response) => response.writeHead(status).end(body));
  const error = await client(service.url, "t")
    .search("tag:t")
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toContain(cause);
  expect(service.requests).toHaveLength(1);
});

test("a service that keeps failing, or is unreachable, fails the step and suggests --offline", async () => {
  const service = await serve((_, response) => response.writeHead(500).end());
  await expect(client(service.url).search("tag:t")).rejects.toThrow(/HTTP 500.*--offline/);
  expect(service.requests).toHaveLength(4);
  service.server.removeAllListeners("request").on("connection", (socket) => socket.destroy());
  await expect(client(service.url).search("tag:t")).rejects.toThrow(/cannot be reached.*--offline/);
});
