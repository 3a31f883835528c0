import { chromium } from "playwright-core";
import type { TestContext } from "vitest";
import { findProgram, need } from "./needs.ts";

export function findChromium() {
  return process.env.CHROMIUM_PATH ?? findProgram("chromium", "chromium-browser", "google-chrome");
}

/** Chromium, able to reach loopback only. */
export function launchChromium(executablePath = findChromium()) {
  const offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost";
  return chromium.launch({ executablePath, args: [offline, "--no-proxy-server", "--disable-background-networking"] });
}

/** A browser page that is closed when the test ends. */
export async function openPage(context: TestContext) {
  const browser = await launchChromium(need(context, "Chromium", findChromium()));
  context.onTestFinished(() => browser.close());
  return (await browser.newContext()).newPage();
}
