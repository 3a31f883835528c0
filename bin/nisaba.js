#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";

// A command that ends within seconds spends more on inlining than it gains.
if (["build", "bake", "validate"].includes(process.argv[2])) setFlagsFromString("--no-turbo-inlining");
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
await import("../dist/cli/main.js");
