import type { Language } from "../../languages/index.ts";

/** The words of the site's own controls, and those that all formats share. */
export type Words = Language["book"] & Language["site"];
