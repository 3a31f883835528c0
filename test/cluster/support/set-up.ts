import { openStage } from "./stage.ts";

/** Names the stage in NISABA_TEST_STAGE. One that is already named there is used as it is. */
export default async function setUp() {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
  if (process.env.NISABA_TEST_STAGE) return;
  if (!process.env.KUBECONFIG) throw new Error("Name a cluster in KUBECONFIG. These tests never take the default one.");
  const { stage, close } = await openStage();
  process.env.NISABA_TEST_STAGE = JSON.stringify(stage);
  return close;
}
