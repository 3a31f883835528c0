import { cartridgeStep } from "../imscc/main.ts";

export default cartridgeStep({ privateAnswers: true });
