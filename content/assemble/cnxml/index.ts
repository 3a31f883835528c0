export { isSafeAddress } from "./addresses.ts";
export { DOCUMENT_ATTRIBUTE } from "./handlers/links.ts";
export { prepareMath } from "./math/index.ts";
export { type ConvertedPage, convertPage } from "./page.ts";
