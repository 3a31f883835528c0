import { fastify } from "fastify";
import { expect, test } from "vitest";
import { asAttachment } from "../../server/http/downloads.ts";
import { html } from "../../server/ui/html.ts";

test("a file's name stays a name in its header", async () => {
  const app = fastify().get("/", (_request, reply) => asAttachment(reply, 'é";\r\nx: (1).pdf').send(""));
  expect((await app.inject("/")).headers["content-disposition"]).toBe(
    `attachment; filename="_____x___1_.pdf"; filename*=UTF-8''%C3%A9%22%3B%0D%0Ax%3A%20%281%29.pdf`,
  );
});

test("values stay text in a page, however they are nested", () => {
  const text = `<a href='x'>"&`;
  const escaped = "&lt;a href=&#39;x&#39;&gt;&quot;&amp;";
  expect(html`<p title="${text}">${[text, html`<b>${text}</b>`, false, undefined, 0]}</p>`.markup).toBe(
    `<p title="${escaped}">${escaped}<b>${escaped}</b>0</p>`,
  );
});
