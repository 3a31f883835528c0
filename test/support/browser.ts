import { chromium } from "playwright-core";
import type { TestContext } from "vitest";
import { findProgram, need } from "./needs.ts";

export function findChromium() {
  return process.env.CHROMIUM_PATH ?? findProgram("chromium", "chromium-browser", "google-chrome");
}

/** The flags with which Chromium can reach loopback only. */
export const OFFLINE = [
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
  "--no-proxy-server",
  "--disable-background-networking",
];

export function launchChromium(executablePath = findChromium()) {
  return chromium.launch({ executablePath, args: OFFLINE });
}

/** A browser page that is closed when the test ends. */
export async function openPage(context: TestContext) {
  const browser = await launchChromium(need(context, "Chromium", findChromium()));
  context.onTestFinished(() => browser.close());
  return (await browser.newContext()).newPage();
}
