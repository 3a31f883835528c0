export * from "./bake/recipes/index.ts";
export { findStyle, type StyleConfig, styleFromConfig, styleNames } from "./bake/styles/index.ts";
export * from "./bake/styles/public.ts";
export { BookError, type Diagnostic } from "./diagnostics/index.ts";
export * from "./xml/index.ts";
