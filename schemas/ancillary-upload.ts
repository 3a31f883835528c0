import type { StepDeclaration } from "./step.ts";

export const UPLOAD = "upload-ancillary";

/** Like publish, it has no image: it runs in the worker, which holds the secret and knows which commit is the newest. */
export const UPLOAD_STEP: StepDeclaration = {
  name: UPLOAD,
  description: "Uploads an ancillary to the ancillary service, and reports its address.",
  scope: "book",
  inputs: { ancillary: { from: "ancillary" } },
  outputs: [],
  params: ["ancillaryService", "allowPrivateHosts"],
  secrets: ["ancillariesSecret"],
  memoryMb: 0,
  timeoutSeconds: 3600,
  cache: false,
  delivers: { format: UPLOAD, folder: UPLOAD, always: true, ancillaries: true },
};
