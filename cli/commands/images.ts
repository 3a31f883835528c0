import type { Command } from "commander";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { stepName } from "../../builds/requests.ts";
import { connectDocker } from "../../service/runner.ts";
import { loadSettings, type SettingFlags, withStoreFlags } from "../../service/settings.ts";
import { declaredSteps } from "../../service/steps.ts";
import { printJson } from "../build/report.ts";
import { table } from "../terminal.ts";

export function define(command: Command): void {
  command
    .argument("[steps...]", "only these steps")
    .option("--list", "only list the images, and build none")
    .option("--prune", "remove the images of other versions of these steps")
    .option("--json", "print a JSON list");
  withStoreFlags(command).action(images);
}

async function images(
  names: string[],
  flags: SettingFlags & { list?: boolean; prune?: boolean; json?: boolean },
): Promise<void> {
  const settings = await loadSettings(flags);
  const catalogue = new Catalogue();
  const all = declaredSteps(catalogue, settings.config);
  const chosen = names.map((name) => stepName(name, all));
  const { launcher } = await connectDocker(catalogue, settings);
  const rows: { step: string; image: string; bytes: number | null }[] = [];
  for (const { name, custom } of all.filter((step) => chosen.length === 0 || chosen.includes(step.name))) {
    const image = custom?.image ?? launcher.images.tag(name);
    if (!flags.list && !(await launcher.images.inspect(image))) {
      console.error(`${custom?.image ? "Pulling" : "Building"} ${image}`);
      await (custom?.image ? launcher.images.idOf(image) : launcher.images.ensure(name));
    }
    if (flags.prune && !custom?.image)
      for (const tag of await launcher.images.prune(name)) console.error(`Removed ${tag}`);
    rows.push({ step: name, image, bytes: (await launcher.images.inspect(image))?.Size ?? null });
  }
  if (flags.json) return printJson(rows);
  const size = (bytes: number | null): string => (bytes === null ? "not built" : `${Math.round(bytes / 1e6)} MB`);
  console.log(table([["STEP", "IMAGE", "SIZE"], ...rows.map(({ step, image, bytes }) => [step, image, size(bytes)])]));
}
