import type { Alert } from "../../schemas/alert.ts";
import type { Outgoing } from "./sending.ts";
import { inLink, oneLine } from "./text.ts";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/**
 * Slack reads mentions and links between angle brackets, also in code, and has no way to escape a backtick. The chats
 * that copy its web hook read Markdown, and a bare "@channel", which the invisible space breaks.
 */
function literal(text: string): string {
  const escaped = oneLine(text).replace(/[&<>]/g, (sign) => ENTITIES[sign] ?? "");
  return `\`${escaped.replaceAll("`", "'").replaceAll("@", "@\u200B") || " "}\``;
}

/** A message for Slack's incoming web hooks. */
export function chatRequest(url: string, { headline, about, facts, url: page }: Alert): Outgoing {
  const lines = [
    `${headline}: ${literal(about)}`,
    ...facts.map(([label, value]) => `${label}: ${literal(value)}`),
    ...(page ? [`<${inLink(page).replaceAll("&", "&amp;")}|Open in Nisaba>`] : []),
  ];
  const message = { text: lines.join("\n"), parse: "none", unfurl_links: false, unfurl_media: false };
  return { url, headers: {}, body: JSON.stringify(message) };
}
