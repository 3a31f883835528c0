import type { Place, Report } from "../../diagnostics/index.ts";
import { licenceConflict } from "./problems.ts";

/** A Creative Commons licence. The public domain has no conditions. */
export interface Licence {
  conditions: string[];
  version: string;
}

export interface LicensedWork {
  title: string;
  url: string;
  /** Where the edition names it. */
  at: Place;
}

const ADDRESS = /^https?:\/\/(?:www\.)?creativecommons\.org\/(licenses|publicdomain)\/?([a-z-]*)\/?(\d\.\d)?/i;
const NAME = /^CC[ -]?(BY(?:[ -](?:NC|SA|ND))*)(?:[ -](\d\.\d))?$/i;

/** Reads an address, or a short name such as "CC BY-SA 4.0". */
export function licenceOf(text: string): Licence | undefined {
  const [, kind, ...inAddress] = ADDRESS.exec(text) ?? [];
  const [code = "", version = "4.0"] = kind ? inAddress : (NAME.exec(text)?.slice(1) ?? []);
  if (kind === "publicdomain" || code === "publicdomain" || /^CC0(?:[ -]1\.0)?$/i.test(text)) {
    return { conditions: [], version: "1.0" };
  }
  const written = code.toLowerCase().split(/[ -]/);
  const conditions = ["by", "nc", "sa", "nd"].filter((one) => written.includes(one));
  return conditions[0] === "by" && conditions.length === written.length ? { conditions, version } : undefined;
}

export function shortName({ conditions, version }: Licence): string {
  return conditions.length > 0 ? `CC ${conditions.join("-").toUpperCase()} ${version}` : "CC0 1.0";
}

export function addressOf({ conditions, version }: Licence): string {
  return `https://creativecommons.org/${conditions.length > 0 ? `licenses/${conditions.join("-")}` : "publicdomain/zero"}/${version}/`;
}

type Known = LicensedWork & { licence: Licence };

/** The licence that was chosen, or else the freest that all the works allow. Each obstacle is reported. */
export function combine(
  works: LicensedWork[],
  chosen: { licence: Licence; at: Place } | undefined,
  report: Report,
): Licence {
  const known = works.flatMap((work) => adaptable(work, report) ?? []);
  const withCondition = (condition: string) => known.find(({ licence }) => licence.conditions.includes(condition));
  const alike = withCondition("sa");
  const freest = {
    conditions: ["by", "nc", "sa"].filter((condition) => condition === "by" || withCondition(condition)),
    version: alike?.licence.version === "1.0" ? "1.0" : "4.0",
  };
  const bound = known.find(({ licence }) => !allows(licence, freest));
  if (bound) {
    const other = known.find(({ licence }) => !allows(licence, bound.licence)) ?? alike ?? bound;
    const reason = `${describe(bound)} cannot be combined with ${describe(other)}. ShareAlike keeps an adaptation under the same licence, and that does not meet the other's terms.`;
    report(licenceConflict(bound.at, { reason, hint: "Leave one of them out, or make two editions." }));
  }
  const against = chosen && !bound && known.find(({ licence }) => !allows(licence, chosen.licence));
  if (against) {
    const reason = `An adaptation of ${describe(against)} cannot be under ${shortName(chosen.licence)}.`;
    report(licenceConflict(chosen.at, { reason, hint: `Write "${shortName(freest)}", or leave the key out.` }));
  }
  return chosen?.licence ?? freest;
}

function adaptable(work: LicensedWork, report: Report): Known | undefined {
  const licence = licenceOf(work.url);
  if (licence && !licence.conditions.includes("nd")) return { ...work, licence };
  const reason = licence
    ? `${describe({ ...work, licence })} may not be adapted: NoDerivatives forbids sharing a changed version.`
    : `"${work.title}" has ${work.url ? `the licence ${work.url}, which is not known to allow` : "no licence, so nothing allows"} adaptation.`;
  const hint =
    'Leave it out. If its copyright holder has allowed the edition, say so in the source\'s key "permission".';
  return void report(licenceConflict(work.at, { reason, hint }));
}

/** Whether an adaptation of a work may have this licence. From version 2.0 on, ShareAlike also allows a later version. */
function allows(work: Licence, adaptation: Licence): boolean {
  if (!work.conditions.includes("sa")) return work.conditions.every((one) => adaptation.conditions.includes(one));
  const versionFits = work.version === "1.0" ? adaptation.version === "1.0" : adaptation.version >= work.version;
  return versionFits && work.conditions.join() === adaptation.conditions.join();
}

function describe({ title, licence }: Known): string {
  return `"${title}" (${shortName(licence)})`;
}
