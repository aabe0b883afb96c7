// A run is a workflow, and each model request and tool call is a step of it.
import { DBOS } from "@dbos-inc/dbos-sdk";
import { calculate } from "./calculator.js";
import { runAgent } from "./loop.js";
import { serve } from "./serve.js";

const calculateStep = DBOS.registerStep(calculate, { name: "calculator" });

/** @type {import("./loop.js").Steps} */
const steps = {
  model: (request) => DBOS.runStep(request, { name: "model" }),
  tools: (calls) => Promise.all(calls.map((call) => calculateStep(call))),
};
const workflow = DBOS.registerWorkflow((/** @type {string} */ input) => runAgent(input, steps), { name: "answer" });

DBOS.setConfig({
  name: "bench",
  systemDatabaseUrl: process.env.DATABASE_URL,
  // As many connections as Toolbus's pool has.
  systemDatabasePoolSize: 20,
  enableOTLP: false,
  logLevel: "warn",
});
await DBOS.launch();
serve(workflow);
