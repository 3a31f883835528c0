import { readdirSync, readFileSync } from "node:fs";
import { Worker } from "@temporalio/worker";
import { expect, test } from "vitest";
import { assetPath } from "../../support/assets.ts";
import { quietenTemporal } from "../support/services/temporal.ts";

const FOLDER = assetPath("test/compatibility/histories");

// A failure here means that builds which run during an upgrade would break. Guard the change with Temporal's
// `patched`, and add new histories with scripts/record-histories.ts.
test("the workflows replay every recorded history, and each workflow has one", async () => {
  const recorded = readdirSync(FOLDER).map((name) => {
    const history = JSON.parse(readFileSync(`${FOLDER}/${name}`, "utf8"));
    const started = history.events[0].workflowExecutionStartedEventAttributes;
    return { name, history, workflowId: started.workflowId, type: started.workflowType.name };
  });
  const exported = readFileSync(assetPath("workflows/index.ts"), "utf8").match(/(?<=export \{ )\w+/g);
  expect(new Set(recorded.map(({ type }) => type))).toEqual(new Set(exported));

  // One with another activity shows that a replay can fail.
  const changed = structuredClone(recorded[0]);
  const { activityTaskScheduledEventAttributes: first } = changed.history.events.find(
    (event) => event.activityTaskScheduledEventAttributes,
  );
  first.activityType.name = "another";
  quietenTemporal();
  const errors = [];
  const options = { workflowBundle: { codePath: assetPath("dist/workflows.cjs") } };
  for await (const { error } of Worker.runReplayHistories(options, [...recorded, changed])) errors.push(error);
  expect(recorded.map(({ name }, at) => [name, errors[at]?.message])).toEqual(
    recorded.map(({ name }) => [name, undefined]),
  );
  expect(errors.at(-1)?.name).toBe("DeterminismViolationError");
});
