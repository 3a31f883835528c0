// npm run docs:pipeline: writes the graph and the table of docs/pipeline.md from the steps' declarations.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Catalogue } from "../activities/images/catalogue.ts";
import type { StepDeclaration } from "../schemas/step.ts";
import { declaredSteps } from "../service/steps.ts";
import { assetPath } from "../support/assets.ts";
import { withDependants } from "../workflows/graph.ts";

export const PIPELINE_PAGE: string = assetPath("docs/pipeline.md");

const code = (names: string[]): string => [...new Set(names)].map((name) => `\`${name}\``).join(", ");

/** An edge that a longer path implies is left out. */
function edges(steps: StepDeclaration[]): string[] {
  return steps.flatMap(({ name, inputs }) => {
    const sources = [...new Set(Object.values(inputs).map(({ from }) => from))];
    const direct = sources.filter(
      (from) => !sources.some((other) => other !== from && withDependants(steps, [from]).has(other)),
    );
    const optional = (from: string): boolean =>
      Object.values(inputs).some((input) => input.from === from && input.optional);
    const always = sources.filter((from) => !optional(from));
    const kept = direct.some((from) => !optional(from)) ? direct : [...always.slice(0, 1), ...direct];
    return kept.map((from) => `  ${from} ${optional(from) ? "-.->" : "-->"} ${name}`);
  });
}

function row({ name, scope, description, inputs, outputs, memoryMb, network }: StepDeclaration): string {
  const cells = [
    `**${name}**`,
    `${description}${scope === "repository" ? " Runs once." : ""}${network ? " Has a network." : ""}`,
    [...new Set(Object.values(inputs).map(({ from }) => from))].join(", "),
    code(outputs.flatMap(({ rules = [] }) => rules)),
    memoryMb,
  ];
  return `| ${cells.join(" | ")} |`;
}

export function pipelinePage(): string {
  const steps = declaredSteps(new Catalogue(), {});
  const graph = ["```mermaid", "flowchart LR", ...edges(steps), "```"];
  const table = ["| Step | Does | Reads | Hand-off rules | Limit, MB |", "|---|---|---|---|---|", ...steps.map(row)];
  const generated = [...graph, "", ...table].join("\n");
  return readFileSync(PIPELINE_PAGE, "utf8").replace(
    /(<!-- npm run docs:pipeline -->\n)[\s\S]*(<!-- end -->)/,
    (_all, start, end) => `${start}${generated}\n${end}`,
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PIPELINE_PAGE, pipelinePage());
