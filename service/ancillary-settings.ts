import type { Config } from "../schemas/config.ts";
import type { AncillaryServiceSettings } from "../schemas/step.ts";
import { UsageError } from "../support/errors.ts";

/** The service that ancillaries are uploaded to. enki's two variables come before the config file. */
export function ancillaryServiceOf({ ancillaries }: Config): AncillaryServiceSettings | undefined {
  const { ANCILLARIES_HOST: host, ANCILLARY_TYPE_CONFIG: types } = process.env;
  const url = host ? host.replace(/^(?!https?:\/\/)/, "https://") : ancillaries?.url;
  if (!url) return undefined;
  const { id: type = ancillaries?.type, htmlFormatLabel = ancillaries?.htmlFormatLabel } = types
    ? superTypeIn(types)
    : {};
  if (!URL.canParse(url)) throw new UsageError(`The ancillary service's address "${url}" is not a URL.`);
  if (typeof type !== "string" || typeof htmlFormatLabel !== "string") {
    throw new UsageError(
      'The ancillary service needs a type: set ancillaries.type and ancillaries.htmlFormatLabel, or ANCILLARY_TYPE_CONFIG to {"super": {"id": "…", "htmlFormatLabel": "…"}}.',
    );
  }
  return { url, type, htmlFormatLabel, drafts: ancillaries?.drafts };
}

function superTypeIn(json: string): { id?: unknown; htmlFormatLabel?: unknown } {
  try {
    return JSON.parse(json).super ?? {};
  } catch {
    throw new UsageError("ANCILLARY_TYPE_CONFIG is not a JSON object.");
  }
}
