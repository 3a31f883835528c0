import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { expect, test } from "vitest";
import { createAlertActivities } from "../../../activities/notices/alerts.ts";
import { sendMail } from "../../../activities/notices/mail.ts";
import { alertOf } from "../../../builds/alerts.ts";
import { BuildList } from "../../../builds/list.ts";
import { Repositories } from "../../../builds/repositories.ts";
import { configuredRecipients } from "../../../service/service-settings.ts";
import { certificateFor } from "../../support/gateway.ts";
import { mailServer } from "../../support/mail.ts";
import { listener } from "../../support/service.ts";
import { newStore, useEnvironment } from "../../support/stores.ts";

const URL = "https://forge.invalid/press/book.git";
const repositories = new Repositories([{ url: URL }], "https://github.invalid");
const HOSTILE = "Żółw <!channel> `*x*` @here\r\nBcc: spy@else.invalid =?utf-8?q?A?= <http://a.invalid|b>";
const ALERT = {
  id: "1",
  event: "failure",
  headline: "The build failed",
  about: HOSTILE,
  facts: [["Reason", "a\n.\nb"]],
  repository: URL,
  url: "https://nisaba.invalid/ui",
};
const NO_PROXY = { all_proxy: undefined, ALL_PROXY: undefined, no_proxy: undefined, NO_PROXY: undefined };

test("a failure is told once, and a recovery only when what failed has been built", async (context) => {
  const store = await newStore(context, "folder")();
  const setup = { store, repositories, list: new BuildList(store.builds) };
  let count = 100;
  async function after(status: string, commit: string, { ref = "main", step = "pdf", url = URL, ...more } = {}) {
    const id = String(count++);
    const request = { source: { kind: "git", url, ref, commit }, formats: [] };
    const steps = [{ key: `${step}:demo`, book: "demo", status }];
    const failure = status === "failed" ? { message: "Wrong" } : undefined;
    await store.builds.create({ formatVersion: 1, id, status, request, steps, failure, books: ["demo"], ...more });
    return (await alertOf(setup, { build: id }))?.headline;
  }
  expect(await after("completed", "a")).toBeUndefined();
  expect(await after("failed", "b")).toBe("The build failed");
  expect(await after("failed", "b")).toBeUndefined();
  expect(await after("cancelled", "c")).toBeUndefined();
  expect(await after("failed", "d")).toBe("The build still fails");
  expect(await after("completed", "e", { ref: "draft" })).toBeUndefined();
  expect(await after("completed", "d", { step: "site" })).toBeUndefined();
  expect(await after("completed", "f")).toBe("The build works again");
  expect(await after("completed", "g")).toBeUndefined();
  expect(await after("failed", "h", { audience: { pull: 1 } })).toBeUndefined();
  expect(await after("failed", "h", { url: "https://forge.invalid/a/stranger.git" })).toBeUndefined();
  expect(await after("failed", "i")).toBe("The build failed");
});

test("a chat gets what it asked for, as text, and its address stays secret", async (context) => {
  let status = 503;
  const chat = await listener(context, () => status);
  const notices = [
    { webhook: `${chat.url}/planted`, repositories: ["press/book"] },
    { webhook: `${chat.url}/other`, events: ["approval"] },
  ];
  const recipients = configuredRecipients({ config: { notices } }, repositories);
  const { composeAlert, sendAlert } = createAlertActivities(
    await newStore(context, "folder")(),
    recipients,
    async () => ALERT,
  );
  const composed = await composeAlert({ build: "1" });
  expect(composed?.recipients).toEqual([expect.stringMatching(/^[0-9a-f]+$/)]);
  const sending = () => sendAlert(ALERT, composed.recipients[0]);
  const message = `The notice of failure to ${chat.host} failed. It answered 503.`;
  await expect(sending()).rejects.toMatchObject({ message, nonRetryable: false });
  status = 410;
  await expect(sending()).rejects.toMatchObject({ nonRetryable: true });
  status = 200;
  await sending();
  expect(JSON.parse(chat.received[2].body).text.split("\n")).toEqual([
    "The build failed: `Żółw &lt;!channel&gt; '*x*' @\u200Bhere Bcc: spy@\u200Belse.invalid =?utf-8?q?A?= &lt;http://a.invalid|b&gt;`",
    "Reason: `a . b`",
    "<https://nisaba.invalid/ui|Open in Nisaba>",
  ]);
});

test.for(["starttls", "tls"])(
  "mail goes by %s through the proxy, to a server that is trusted",
  async (security, context) => {
    const { authority, ...tls } = certificateFor(["mail.press.invalid"]);
    const onAuth = ({ username, password }, _session, done) =>
      password === "planted" ? done(null, { user: username }) : done(new Error("No"));
    const server = await mailServer(context, { ...tls, secure: security === "tls", authOptional: false, onAuth });
    const asked: string[] = [];
    const proxy = createServer().on("connect", ({ url = "" }, socket) => {
      asked.push(url);
      const onward = connect(server.port, "127.0.0.1").on("error", () => socket.destroy());
      socket.on("error", () => onward.destroy()).write("HTTP/1.1 200 OK\r\n\r\n");
      socket.pipe(onward).pipe(socket);
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    context.onTestFinished(() => void proxy.close());
    useEnvironment(context, { ...NO_PROXY, ALL_PROXY: `http://127.0.0.1:${proxy.address().port}` });
    const smtp = {
      host: "mail.press.invalid",
      security,
      user: "bot",
      password: "planted",
      from: "Nisaba <n@press.invalid>",
    };
    const sending = (more = {}) => sendMail({ ...smtp, ...more }, "editor@press.invalid", ALERT);

    await expect(sending()).rejects.toThrow(/certificate/);
    useEnvironment(context, { NISABA_CA_FILE: authority });
    await expect(sending({ password: "wrong" })).rejects.toMatchObject({ final: true });
    await sending();
    expect(asked.at(-1)).toBe(`mail.press.invalid:${security === "tls" ? 465 : 587}`);
    const [{ subject, headers, text, ...mail }] = server.received;
    expect(mail).toMatchObject({ recipients: ["editor@press.invalid"], secure: true, user: "bot" });
    expect(subject?.replace("\u200B", "")).toBe(`[Nisaba] The build failed: ${HOSTILE.replace("\r\n", " ")}`);
    expect(headers.map(({ key }) => key)).not.toContain("bcc");
    expect(text).toContain("Reason: a . b\n\nhttps://nisaba.invalid/ui");
  },
);

test("no mail is sent in the clear unless the config says so", async (context) => {
  useEnvironment(context, NO_PROXY);
  const { port, received } = await mailServer(context, { disabledCommands: ["STARTTLS"] });
  await expect(
    sendMail({ host: "127.0.0.1", port, from: "n@press.invalid" }, "e@press.invalid", ALERT),
  ).rejects.toThrow("STARTTLS");
  expect(received).toEqual([]);
});

test.for([
  [{ notices: [{}] }, "notices.0: Give a webhook"],
  [{ notices: [{ webhookVariable: "NISABA_TEST_UNSET" }] }, "NISABA_TEST_UNSET is not set"],
  [{ notices: [{ mail: ["a@b.invalid"] }] }, "needs the key smtp"],
  [{ notices: [{ mail: ["editors"] }], smtp: { host: "h", from: "f" } }, '"editors" is not a mail address'],
  [{ notices: [{ webhook: "https://chat.invalid", repositories: ["press/bok"] }] }, 'no repository "press/bok"'],
  [{ smtp: { host: "h", from: "f", user: "u" } }, "Give both user and passwordVariable"],
])("a wrong config is refused at the start: %j", ([config, message]) => {
  expect(() => configuredRecipients({ config }, repositories)).toThrow(message);
});
