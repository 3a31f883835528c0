import type { Command } from "commander";
import { Catalogue } from "../../activities/images/catalogue.ts";
import type { Images } from "../../activities/images/images.ts";
import { stepName } from "../../builds/requests.ts";
import type { StepDeclaration } from "../../schemas/step.ts";
import { connectDocker } from "../../service/runner.ts";
import { loadSettings, type SettingFlags, withStoreFlags } from "../../service/settings.ts";
import { declaredSteps } from "../../service/steps.ts";
import { UsageError } from "../../support/errors.ts";
import { printJson } from "../build/report.ts";
import { table } from "../terminal.ts";

type Flags = SettingFlags & { list?: boolean; prune?: boolean; json?: boolean };
type Row = { step: string; image: string; bytes: number | null };

const REGISTRY = /^[a-z0-9][a-z0-9.-]*(:\d+)?(\/[a-z0-9][a-z0-9._-]*)*$/;

export function define(command: Command): void {
  command
    .argument("[steps...]", "only these steps")
    .option("--list", "only list the images, and build none")
    .option("--prune", "remove the images of other versions of these steps")
    .option("--json", "print a JSON list")
    .usage("[options] [steps...]\n       nisaba images push <registry> [steps...]")
    .addHelpText("after", "\n`push` publishes the images for the kubernetes runner, as REGISTRY/STEP:TAG.");
  withStoreFlags(command).action(images);
}

async function images(words: string[], flags: Flags): Promise<void> {
  const pushes = words[0] === "push";
  const registry = pushes ? checkRegistry(words[1]) : undefined;
  const settings = await loadSettings(flags);
  const catalogue = new Catalogue();
  const all = declaredSteps(catalogue, settings.config);
  const names = words.slice(pushes ? 2 : 0).map((name) => stepName(name, all));
  const steps = all.filter((step) => names.length === 0 || names.includes(step.name));
  const { images } = (await connectDocker(catalogue, settings)).launcher;
  // An image of the user's is pulled from where the config says.
  const own = [catalogue.podHelper, ...steps.filter(({ custom }) => !custom?.image).map(({ name }) => name)];
  const rows = registry ? await push(images, own, registry) : await build(images, steps, flags);
  if (flags.json) return printJson(rows);
  const size = (bytes: number | null): string => (bytes === null ? "not built" : `${Math.round(bytes / 1e6)} MB`);
  console.log(table([["STEP", "IMAGE", "SIZE"], ...rows.map(({ step, image, bytes }) => [step, image, size(bytes)])]));
}

function checkRegistry(given = ""): string {
  const registry = given.replace(/\/+$/, "");
  if (REGISTRY.test(registry)) return registry;
  throw new UsageError(
    "Name the registry and a path in it, in lower case: nisaba images push registry.example.org/nisaba",
  );
}

async function build(images: Images, steps: StepDeclaration[], flags: Flags): Promise<Row[]> {
  const rows: Row[] = [];
  for (const { name, custom } of steps) {
    const image = custom?.image ?? images.tag(name);
    if (!flags.list && !(await images.inspect(image))) {
      console.error(`${custom?.image ? "Pulling" : "Building"} ${image}`);
      await (custom?.image ? images.idOf(image) : images.ensure(name));
    }
    if (flags.prune && !custom?.image) for (const tag of await images.prune(name)) console.error(`Removed ${tag}`);
    rows.push({ step: name, image, bytes: (await images.inspect(image))?.Size ?? null });
  }
  return rows;
}

async function push(images: Images, steps: string[], registry: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const step of steps) {
    console.error(`Pushing ${step}`);
    const image = await images.push(step, registry);
    rows.push({ step, image, bytes: (await images.inspect(images.tag(step)))?.Size ?? null });
  }
  return rows;
}
