import { expect, test } from "vitest";
import { guardedRequest, isPrivateAddress } from "../../support/network.ts";
import { proxyFor } from "../../support/proxy.ts";
import { gateway } from "./gateway.ts";
import { listen } from "./http.ts";
import { useEnvironment } from "./stores.ts";

test("tells private addresses from public ones, in every spelling", () => {
  const inside = [
    "127.0.0.1",
    "10.1.2.3",
    "172.31.0.1",
    "192.168.0.1",
    "169.254.0.9",
    "100.64.0.1",
    "0.0.0.0",
    "::1",
    "::",
    "fd00::1",
    "fe80::1",
    "::ffff:7f00:1",
  ];
  expect(inside.filter((address) => !isPrivateAddress(address))).toEqual([]);
  expect(["203.0.113.9", "172.32.0.1", "2001:db8::1"].filter(isPrivateAddress)).toEqual([]);
});

test("a private server is reached only if it is allowed", async (context) => {
  let requests = 0;
  const origin = await listen(context, (_request, response) => response.end(`reply ${++requests}`));
  for (const host of ["127.0.0.1", "localhost", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]"]) {
    const refused = guardedRequest(origin.replace("127.0.0.1", host), { allowPrivateHosts: [] });
    await expect(refused).rejects.toThrow(/private address/);
  }
  expect(requests).toBe(0);
  for (const allowed of ["127.0.0.1", "127.0.0.0/8", new URL(origin).host, "*"]) {
    expect((await guardedRequest(origin, { allowPrivateHosts: [allowed] })).status).toBe(200);
  }
});

test("each redirect is checked, and gets no credentials of the first origin", async (context) => {
  const other = await listen(context, (request, response) => response.end(request.headers.authorization ?? "none"));
  const first = await listen(context, (_request, response) => response.writeHead(302, { location: other }).end());
  await expect(guardedRequest(first, { allowPrivateHosts: [new URL(first).host] })).rejects.toThrow(/private address/);
  const reply = await guardedRequest(first, { allowPrivateHosts: ["*"], headers: { Authorization: "Bearer x" } });
  expect(reply.body.toString()).toBe("none");
});

test("refuses other protocols, and a reply that is too large", async (context) => {
  await expect(guardedRequest("ftp://127.0.0.1/", { allowPrivateHosts: ["*"] })).rejects.toThrow(/Only http/);
  const origin = await listen(context, (_request, response) => response.end("x".repeat(11)));
  await expect(guardedRequest(origin, { allowPrivateHosts: ["*"], maxBytes: 10 })).rejects.toThrow(/larger than 10/);
});

test.for([
  ["https://forge.example/", "", true],
  ["https://forge.example/", "*", false],
  ["https://git.forge.example/", "other.example, .forge.example", false],
  ["https://myforge.example/", "forge.example", true],
  ["https://forge.example/", "forge.example:443", false],
  ["https://forge.example:8443/", "forge.example:443", true],
  ["https://10.1.2.3/", "10.0.0.0/8", false],
  ["https://[::1]/", "::1", false],
  ["http://forge.example/", "", false],
] as const)("%s with no_proxy=%s goes through an HTTPS proxy: %s", ([url, no_proxy, expected], context) => {
  useEnvironment(context, {
    https_proxy: "proxy.example:3128",
    no_proxy,
    NO_PROXY: "",
    http_proxy: "",
    HTTP_PROXY: "",
  });
  expect(proxyFor(new URL(url))?.href).toBe(expected ? "http://proxy.example:3128/" : undefined);
});

test("behind a proxy, names that only it knows are reached, unless they are private or their authority is unknown", async (context) => {
  const origin = await listen(context, (request, response) => response.end(request.headers.authorization));
  const { env } = await gateway(context, { "books.test": origin, "vault.internal": origin });
  useEnvironment(context, env);
  const get = (url: string) => guardedRequest(url, { allowPrivateHosts: [] });
  for (const scheme of ["http", "https"])
    expect(String((await get(`${scheme}://a:b@books.test/`)).body)).toBe(`Basic ${btoa("a:b")}`);
  for (const url of ["https://vault.internal/", origin]) await expect(get(url)).rejects.toThrow(/private address/);
  useEnvironment(context, { NISABA_CA_FILE: undefined });
  await expect(get("https://books.test/")).rejects.toThrow(/certificate/);
});
