// What a recipe gets when it imports "nisaba".

export { BookError, type Diagnostic } from "../diagnostics/index.ts";
export * from "../xml/index.ts";
export * from "./recipes/index.ts";
export { findStyle, type StyleConfig, styleFromConfig, styleNames } from "./styles/index.ts";
export * from "./styles/public.ts";
