export * from "./recipes/index.ts";
export * from "./xml/index.ts";
