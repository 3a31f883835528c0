import { isIPv6 } from "node:net";
import type { Alert } from "../../schemas/alert.ts";
import type { SmtpConfig } from "../../schemas/service-config.ts";
import { sha256 } from "../../store/disk.ts";
import { trustedCertificates } from "../../support/certificates.ts";
import { messageOf } from "../../support/errors.ts";
import { proxyFor } from "../../support/proxy.ts";
import { Refusal } from "./sending.ts";
import { oneLine } from "./text.ts";

export type SmtpSettings = SmtpConfig & { password: string | undefined };

const PORTS = { starttls: 587, tls: 465, none: 25 };
const PATIENCE_MS = 20_000;

/** Sends a notice as plain text to one address, or throws a `Refusal`. */
export async function sendMail(smtp: SmtpSettings, to: string, alert: Alert): Promise<void> {
  const { host, security = "starttls", port = PORTS[security], user, password, from } = smtp;
  const proxy = proxyFor(new URL(`smtp://${isIPv6(host) ? `[${host}]` : host}:${port}`));
  if (proxy && !/^https?:$/.test(proxy.protocol))
    throw new Refusal(`Mail can go only through an HTTP proxy. List ${host} in NO_PROXY.`, true);
  const { createTransport } = await import("nodemailer");
  const transport = createTransport({
    host,
    port,
    secure: security === "tls",
    requireTLS: security === "starttls",
    ignoreTLS: security === "none",
    tls: { ca: trustedCertificates() },
    auth: user ? { user, pass: password } : undefined,
    proxy: proxy?.href,
    connectionTimeout: PATIENCE_MS,
    greetingTimeout: PATIENCE_MS,
    socketTimeout: PATIENCE_MS,
  });
  const { id, headline, about, facts, url } = alert;
  const lines = facts.map(([label, value]) => `${label}: ${oneLine(value, 2000)}`);
  try {
    await transport.sendMail({
      from,
      to,
      // A mail program would decode "=?…?=" in a header.
      subject: `[Nisaba] ${headline}: ${oneLine(about, 150).replaceAll("=?", "=\u200B?")}`,
      text: [`${headline}: ${oneLine(about)}`, "", ...lines, ...(url ? ["", url] : []), ""].join("\n"),
      // The same in each try, so that a mail which arrives twice is shown once.
      messageId: `<${sha256(`${id} ${to}`).slice(0, 32)}@nisaba.invalid>`,
      headers: { "auto-submitted": "auto-generated" },
    });
  } catch (error) {
    const { responseCode = 0 } = error as { responseCode?: number };
    throw new Refusal(oneLine(messageOf(error)), responseCode >= 500);
  } finally {
    transport.close();
  }
}
