export * from "./bake/library.ts";
