import { problem } from "../../diagnostics/index.ts";

export const noPageUrl = problem("no-page-url", {
  severity: "error",
  about: "A thin cartridge holds only links to the published book, and no setting says where that is.",
  message: "A thin cartridge links to the published site, whose address is not known.",
  hint: "Set pageUrl in the config, or NISABA_PAGE_URL, to one such as https://books.example/{book}/pages/{page}.html.",
});
