// Compiles the command and the library, a bundle for each step, and the workflows. `--types` adds the declarations.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const common = { bundle: true, platform: "node", target: "node20.19", format: "esm", logLevel: "error" };
// Bundled CommonJS packages still call `require` for Node's own modules.
const REQUIRE =
  'import { createRequire as __require_ } from "node:module"; const require = __require_(import.meta.url);';

async function buildCommand() {
  // A file named `*.thread.ts` is the entry point of a worker thread, found with `assetPath("dist/…/*.thread.js")`.
  const threads = ["activities", "cli", "content"].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith(".thread.ts"))
      .map((file) => join(folder, file)),
  );
  const entryPoints = ["cli/main.ts", "content/index.ts", ...threads];
  const options = { outdir: "dist", outbase: ".", chunkNames: "chunks/[name]-[hash]", packages: "external" };
  await build({ ...common, ...options, entryPoints, splitting: true });
}

async function buildStep(name) {
  const source = await build({ ...common, entryPoints: [`step-images/${name}/declaration.ts`], write: false });
  const { declaration } = await import(`data:text/javascript,${encodeURIComponent(source.outputFiles[0].text)}`);
  const outfile = `dist/steps/${name}.mjs`;
  const contents = `import step from "./${name}/main.ts"; import { start } from "./runtime/start.ts"; await start(step);`;
  await build({
    ...common,
    stdin: { contents, resolveDir: "step-images" },
    outfile,
    external: declaration.image?.packages ?? [],
    banner: { js: REQUIRE },
    // Without the paths that esbuild leaves in comments, a bundle is the same wherever it was built.
    minifyWhitespace: true,
    lineLimit: 160,
  });
  return { declaration, bundle: createHash("sha256").update(readFileSync(outfile)).digest("hex") };
}

async function buildSteps() {
  const names = readdirSync("step-images").filter((name) => existsSync(`step-images/${name}/main.ts`));
  const steps = await Promise.all(names.sort().map(buildStep));
  if (steps.length > 0) writeFileSync("dist/steps/index.json", JSON.stringify(steps, null, 2));
}

for (const folder of ["dist/chunks", "dist/steps"]) rmSync(folder, { recursive: true, force: true });
await Promise.all([buildCommand(), buildSteps()]);
if (process.argv.includes("--types")) {
  const tsc = ["node_modules/typescript/bin/tsc", "--project", "tsconfig.types.json"];
  execFileSync(process.execPath, tsc, { stdio: "inherit" });
}
