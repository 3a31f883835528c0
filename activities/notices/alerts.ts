import type { Alert, AlertActivities, AlertCause } from "../../schemas/alert.ts";
import { sha256 } from "../../store/disk.ts";
import type { Store } from "../../store/index.ts";
import { noticeFile } from "../../store/service-files.ts";
import { sameRepository } from "../../support/sources.ts";
import { chatRequest } from "./chat.ts";
import { type SmtpSettings, sendMail } from "./mail.ts";
import { ANY_HOST, deliver, send } from "./sending.ts";

/** A chat's web hook or a mail address, and what it wants to hear of. Without a list, that is everything. */
export type Recipient = { events?: Alert["event"][]; repositories?: string[] } & (
  | { webhook: string }
  | { mail: string; smtp: SmtpSettings }
);

/** A web hook's address is a secret, and must stay out of Temporal's history. */
function idOf(recipient: Recipient): string {
  return sha256("webhook" in recipient ? recipient.webhook : recipient.mail).slice(0, 16);
}

function wants({ events, repositories }: Recipient, { event, repository = "" }: Alert): boolean {
  return (events?.includes(event) ?? true) && (repositories?.some((url) => sameRepository(url, repository)) ?? true);
}

export function createAlertActivities(
  { objects }: Store,
  all: Recipient[],
  alertOf: (cause: AlertCause) => Promise<Alert | undefined>,
): AlertActivities {
  return {
    async composeAlert(cause) {
      const alert = all.length > 0 ? await alertOf(cause) : undefined;
      return alert && { alert, recipients: [...new Set(all.filter((one) => wants(one, alert)).map(idOf))] };
    },

    async sendAlert(alert, id) {
      const recipient = all.find((one) => idOf(one) === id);
      if (!recipient) throw new Error("This worker's config does not have the recipient of the notice.");
      const isChat = "webhook" in recipient;
      const what = `The notice of ${alert.event} to ${isChat ? new URL(recipient.webhook).host : recipient.mail}`;
      await deliver(objects, alert.build && noticeFile(alert.build, `${alert.event}_${id}`), what, () =>
        isChat
          ? send(chatRequest(recipient.webhook, alert), ANY_HOST)
          : sendMail(recipient.smtp, recipient.mail, alert),
      );
    },
  };
}
