import { createInterface } from "node:readline";
import { LostArtifact } from "../../../../store/artifacts.ts";
// Loaded now, while the pod waits for its step.
import "../../../../store/s3.ts";
import { StepFailure } from "../../../step/failure.ts";
import { Mover } from "./mover.ts";
import { type Reply, type Request, WORK } from "./orders.ts";

process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";

const mover = new Mover(WORK);
const reply = (answer: Reply): void => console.log(JSON.stringify(answer));

createInterface({ input: process.stdin })
  .on("line", (line) => {
    const { id, name, order }: Request = JSON.parse(line);
    mover[name](order).then(
      (value) => reply({ id, value }),
      (error) => {
        const { type, message } = StepFailure.from(error);
        reply({ id, failure: { type, message, lost: error instanceof LostArtifact ? error.hash : undefined } });
      },
    );
  })
  // The worker is done with this container, or is gone.
  .on("close", () => process.exit(0));
