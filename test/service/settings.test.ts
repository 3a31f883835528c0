import { join } from "node:path";
import { expect, test } from "vitest";
import { readConfigFile } from "../../service/config-file.ts";
import { loadSettings } from "../../service/settings.ts";
import { tempFolder } from "../support/folders.ts";
import { useEnvironment } from "../support/stores.ts";

const file = (content: string | Uint8Array) => join(tempFolder({ "nisaba.yaml": content }), "nisaba.yaml");
const YAML = "store: bücher\nworker:\n  steps: 3\nsteps:\n  # none yet\n";

test.each([
  ["plain YAML", YAML],
  ["a byte-order mark and CRLF", `\uFEFF${YAML.replaceAll("\n", "\r\n")}`],
  ["CR alone", YAML.replaceAll("\n", "\r")],
  ["UTF-16", Buffer.from(`\uFEFF${YAML}`, "utf16le")],
  ["UTF-16 big-endian without a mark", Buffer.from(YAML, "utf16le").swap16()],
  ["JSON with tabs", JSON.stringify({ store: "bücher", worker: { steps: 3 } }, null, "\t")],
])("reads a config file saved with %s", (_name, content) => {
  expect(readConfigFile(file(content))).toEqual({ store: "bücher", worker: { steps: 3 } });
});

test.each([
  [
    "worker:\n  stepz: 3\nrunner: podman\n",
    /:3:9: runner must be one of: docker, kubernetes, process\.\n.*:2:3: worker cannot have the key "stepz"\. Its keys are steps,/,
  ],
  ["worker:\n\tsteps: 3\n", /:2:1: Tabs are not allowed/],
  [Buffer.from(`\n${YAML}`, "latin1"), /:2: This line is not UTF-8/],
  ["version: 2\nnewKey: 1\n", /format version 2.*Upgrade/],
])("names the place and the cause of a fault in %j", (content, message) => {
  expect(() => readConfigFile(file(content))).toThrow(message);
});

test("a flag beats the environment, which beats the config file", async (context) => {
  const config = file(YAML);
  useEnvironment(context, { NISABA_STORE: undefined });
  expect((await loadSettings({ config })).store).toBe(join(config, "../bücher"));
  useEnvironment(context, { NISABA_STORE: "s3://from/environment" });
  expect((await loadSettings({ config })).store).toBe("s3://from/environment");
  expect((await loadSettings({ config, store: "/from/flag" })).store).toBe("/from/flag");
});
