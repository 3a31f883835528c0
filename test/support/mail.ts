import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import PostalMime, { type Email } from "postal-mime";
import { SMTPServer } from "smtp-server";
import type { TestContext } from "vitest";

/** A real SMTP server on loopback. `options` are those of smtp-server. */
export async function mailServer(context: TestContext, options = {}) {
  const received: (Email & { recipients: string[]; secure: boolean; user?: string })[] = [];
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    async onData(stream, { envelope, secure, user }, done) {
      const mail = await PostalMime.parse(await buffer(stream));
      received.push({ ...mail, recipients: envelope.rcptTo.map(({ address }) => address), secure, user });
      done();
    },
    ...options,
  });
  // A client that does not trust the certificate breaks the connection off.
  server.on("error", () => undefined);
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.onTestFinished(() => void server.close());
  return { port: (server.server.address() as AddressInfo).port, received };
}
