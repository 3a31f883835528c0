import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PIPELINE_PAGE, pipelinePage } from "../../scripts/pipeline.ts";

test("docs/pipeline.md shows the steps as they are declared (npm run docs:pipeline)", () => {
  expect(pipelinePage()).toContain("link --> disassemble");
  expect(readFileSync(PIPELINE_PAGE, "utf8")).toBe(pipelinePage());
});
