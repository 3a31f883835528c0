import { openStage } from "./stage.ts";

/** Names the stage in NISABA_TEST_STAGE. One that is already named there is used as it is. */
export default async function setUp() {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
  if (!process.env.KUBECONFIG) throw new Error("Name a cluster in KUBECONFIG. These tests never take the default one.");
  const given = process.env.NISABA_TEST_STAGE;
  const { stage, close } = given ? { stage: JSON.parse(given), close: undefined } : await openStage();
  process.env.NISABA_TEST_STAGE = JSON.stringify(stage);
  process.env.NISABA_TEST_TEMPORAL = stage.env.TEMPORAL_ADDRESS;
  process.env.NISABA_TEST_S3 = stage.env.AWS_ENDPOINT_URL;
  return close;
}
