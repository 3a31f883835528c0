import type { Report } from "../../../diagnostics/index.ts";
import { ANCILLARY_CLASS, ancillaryFields, resourceNameOfTag } from "../../repository/ancillary.ts";
import type { Page } from "../../repository/index.ts";
import { malformedTag, notAnAncillary } from "./problems.ts";

export function checkAncillary(page: Page, report: Report): void {
  const [fields] = page.metadata.fields("super");
  if (!fields) return;
  const isAncillary = page.root.hasClass(ANCILLARY_CLASS);
  if (!isAncillary || page.root.classes().length > 1) report(notAnAncillary(fields, { isAncillary }));
  for (const { type, text, element } of isAncillary ? ancillaryFields(page).tags : []) {
    if (!resourceNameOfTag(text, "")) report(malformedTag(element, { text }));
    else if (!type) report(malformedTag(element, {}));
  }
}
