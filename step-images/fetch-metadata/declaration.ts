import type { StepDeclaration } from "../../schemas/step.ts";

export const declaration: StepDeclaration = {
  name: "fetch-metadata",
  description:
    "Adds date, version and canonical book to the sources, and names each file that they use by its content.",
  scope: "repository",
  inputs: {
    fetch: { from: "fetch", files: ["repository/**"], digests: true },
    // Taken here, so that every later step finds all resources in one place.
    "fetch-exercises": { from: "fetch-exercises", files: ["resources/**"], optional: true },
  },
  outputs: [
    { files: "META-INF/books.xml" },
    { files: "!(resources)/**/*", rules: ["source-fields", "local-resources"] },
    { files: "*.xml", rules: ["source-fields"], optional: true },
    { files: "resources/styles/webview-generic.css" },
    { files: "web-sheets.json", rules: ["schema:web-sheets"], optional: true },
    { files: "ancillaries.json", rules: ["schema:ancillaries"], optional: true },
    { files: "resources/*.json", rules: ["schema:sidecar"], optional: true },
    { files: "resources/**" },
    { files: "resources.json", rules: ["schema:resources", "listed-resources"] },
    { files: "covers.json", rules: ["schema:covers"] },
    { files: "*.resources.json", rules: ["schema:resources"], optional: true },
    { files: "*.covers.json", rules: ["schema:covers"], optional: true },
    { files: "unused-resources.json", rules: ["schema:unread-pages"], optional: true },
    { files: "page-uuids.json", rules: ["schema:page-uuids"] },
    { files: "unread-pages.json", rules: ["schema:unread-pages"], optional: true },
    { files: "h5p.json", rules: ["schema:h5p"] },
  ],
  params: ["keepGoing", "chapters", "webStyles"],
  // The sheets for print lie in the same folder of ce-styles, and are most of it.
  folders: { webStyles: ["**/!(*-pdf.css|*-pdf.css.map)"] },
  reuses: { across: ["fetch", "fetch-exercises", "webStyles"] },
  memoryMb: 1024,
  timeoutSeconds: 600,
  image: { assets: ["content/formats/web/styles"] },
};
