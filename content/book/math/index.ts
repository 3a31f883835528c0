export * from "./alphabets.ts";
export * from "./signs.ts";
export * from "./table.ts";
export * from "./text.ts";
export * from "./tidy.ts";
