import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, type TestContext } from "vitest";
import { tempFolder } from "./folders.ts";
import { need } from "./needs.ts";

/** EPUBCheck's errors and warnings. */
export async function epubcheck(context: TestContext, bytes: Uint8Array) {
  const jar = need(context, "EPUBCheck (EPUBCHECK_JAR)", process.env.EPUBCHECK_JAR);
  const cwd = tempFolder({ "book.epub": bytes });
  // So short a run is over before Java's second compiler pays.
  const flags = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xss4m"];
  await promisify(execFile)("java", [...flags, "-jar", jar, "book.epub", "--json", "report.json"], { cwd }).catch(
    () => {},
  );
  const { messages, items } = JSON.parse(readFileSync(join(cwd, "report.json"), "utf8"));
  expect(items.length).toBeGreaterThan(5);
  return messages.filter(({ severity }) => severity !== "INFO");
}
