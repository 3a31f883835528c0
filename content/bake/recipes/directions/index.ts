export { addPictureSizes } from "./add-picture-sizes.ts";
export { describeLinks } from "./describe-links.ts";
export { fillEmptyLinks } from "./fill-empty-links.ts";
export { linkBareUrls } from "./link-bare-urls.ts";
export { openLinksInNewTab } from "./open-links-in-new-tab.ts";
export { orderHeadings } from "./order-headings.ts";
