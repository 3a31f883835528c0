export { alert } from "./alert.ts";
export { publishApproved } from "./approved.ts";
export { build } from "./build.ts";
export { notify } from "./notify.ts";
export { place } from "./place.ts";
export { rebuild } from "./rebuild.ts";
export { ref } from "./ref.ts";
export { review } from "./review.ts";
