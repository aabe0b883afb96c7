// restate.js agent|tools: two deployments, so that a tool call leaves the agent's process as it does in Toolbus.
import { createServer } from "node:http2";
import { createEndpointHandler, RestatePromise, service } from "@restatedev/restate-sdk";
import { calculate } from "./calculator.js";
import { runAgent } from "./loop.js";

/** @typedef {import("@restatedev/restate-sdk").Context} Context */

// The SDK calls this, and Node 20 lacks it.
Promise.withResolvers ??= () => {
  let resolve, reject;
  const promise = new Promise((...settlers) => {
    [resolve, reject] = settlers;
  });
  return /** @type {any} */ ({ promise, resolve, reject });
};

const tools = service({
  name: "tools",
  handlers: {
    calculate: (/** @type {Context} */ _context, /** @type {{expression: string}} */ args) => calculate(args),
  },
});

/**
 * @param {Context} context
 * @param {{input: string}} question
 */
async function answer(context, { input }) {
  const output = await runAgent(input, {
    model: (request) => context.run("model", request),
    tools: (calls) => RestatePromise.all(calls.map((call) => context.serviceClient(tools).calculate(call))),
  });
  return { output };
}

const deployed = process.argv[2] === "agent" ? service({ name: "agent", handlers: { answer } }) : tools;
createServer(createEndpointHandler({ services: [deployed] })).listen(Number(process.env.PORT), "127.0.0.1");
