// Bundles the extension and packs it as a .vsix, which is a zip file with two manifests: `npm run editor:package [FILE]`.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { strToU8, zipSync } from "fflate";

const folder = fileURLToPath(new URL("../editor/vscode", import.meta.url));
const read = (path) => readFileSync(join(folder, path), "utf8");
const {
  devDependencies: _,
  peerDependencies: __,
  ...manifest
} = {
  ...JSON.parse(read("package.json")),
  version: JSON.parse(read("../../package.json")).version,
};

const { outputFiles, metafile } = await build({
  absWorkingDir: folder,
  entryPoints: ["src/extension.ts"],
  external: ["vscode"],
  bundle: true,
  minify: true,
  platform: "node",
  target: "node18",
  format: "cjs",
  metafile: true,
  write: false,
});

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
);
const notices = [...packages].sort().flatMap((path) => {
  const licences = readdirSync(join(folder, path)).filter((name) => /^licen[cs]e/i.test(name));
  return licences.map((name) => `${path.replace(/.*node_modules\//, "")}\n\n${read(join(path, name))}`);
});

const TYPES = {
  json: "application/json",
  js: "application/javascript",
  md: "text/markdown",
  txt: "text/plain",
  vsixmanifest: "text/xml",
};
const files = {
  "[Content_Types].xml": `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
${Object.entries(TYPES)
  .map(([ending, type]) => `  <Default Extension=".${ending}" ContentType="${type}"/>`)
  .join("\n")}
</Types>
`,
  "extension.vsixmanifest": `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${manifest.version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description xml:space="preserve">${manifest.description}</Description>
    <Categories>${manifest.categories}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="${manifest.extensionKind}"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/README.md" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.License" Path="extension/LICENSE.txt" Addressable="true"/>
  </Assets>
</PackageManifest>
`,
  "extension/package.json": JSON.stringify(manifest, null, 2),
  "extension/extension.js": outputFiles[0].text,
  "extension/README.md": read("README.md"),
  "extension/LICENSE.txt": read("../../LICENSE"),
  "extension/ThirdPartyNotices.txt": notices.join("\n\n"),
};

const target = process.argv[2] ?? join(folder, `${manifest.name}-${manifest.version}.vsix`);
const entries = Object.entries(files).map(([path, text]) => [path, strToU8(text)]);
writeFileSync(target, zipSync(Object.fromEntries(entries), { mtime: new Date(2000, 0) }));
console.log(`Wrote ${target}. Install it with: code --install-extension ${target}`);
