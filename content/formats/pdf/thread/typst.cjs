// Runs Typst, so that the main thread can write the next chapters meanwhile. ../typesetter.ts says what is sent.
const { on } = require("node:events");
const { setImmediate } = require("node:timers/promises");
const { setFlagsFromString } = require("node:v8");
const { runInNewContext } = require("node:vm");
const { parentPort, workerData } = require("node:worker_threads");

const { library, workspace, fontPaths } = workerData;
const compiler = require(library).NodeCompiler.create({ workspace, fontArgs: [{ fontPaths }] });
setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

const messagesOf = (found) => (found ? compiler.fetchDiagnostics(found).map(({ message }) => message) : []);

/** The binding hands over only Rust's debug print of an export's diagnostics. */
function reasonsOf(error) {
  const found = [...error.message.matchAll(/message: "((?:[^"\\]|\\.)*)"/g)];
  const reasons = found.map(([, text]) => text.replace(/\\(["\\])/g, "$1").replace("PDF/UA-1 error: ", ""));
  return reasons.length > 0 ? [...new Set(reasons)] : [error.message];
}

function typeset({ source, accessible }) {
  const compiled = compiler.compile({ mainFileContent: source });
  const [errors, warnings] = [compiled.takeError(), compiled.takeWarnings()].map(messagesOf);
  const document = compiled.result;
  if (!document) return { errors };
  const [spots = []] = compiler.query(document, { selector: "<spots>", field: "value" });
  const facts = { pages: document.numOfPages, warnings, spots };
  let objections = [];
  try {
    if (accessible) return { ...facts, objections, bytes: compiler.pdf(document, { pdfStandard: "ua-1" }) };
  } catch (error) {
    objections = reasonsOf(error);
  }
  try {
    return { ...facts, objections, bytes: compiler.pdf(document, { pdfTags: true }) };
  } catch (error) {
    return { errors: reasonsOf(error) };
  }
}

async function serve() {
  for await (const [job] of on(parentPort, "message")) {
    for (const [path, data] of job.files) compiler.mapShadow(workspace + path, Buffer.from(data));
    parentPort.postMessage(typeset(job));
    for (const [path] of job.files) compiler.unmapShadow(workspace + path);
    // Typst keeps what it has laid out for as long as the process lives, and a document until Node has collected it.
    compiler.evictCache(0);
    collectGarbage();
    await setImmediate();
  }
}

serve();
