// npm runs this after installing a checkout, before packing, and when installing from a git URL.
import { compile, install } from "./set-up.js";

// `npm install --global` of a git URL leaves out the compiler.
install({ ifStale: false });
compile({ ifStale: true });
