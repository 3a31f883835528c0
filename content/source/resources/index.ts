export { Resources } from "./resources.ts";
export { restorePositions } from "./rewrite.ts";
export { describeResource } from "./sidecar.ts";
export { pageWithMetadata } from "./sources.ts";
