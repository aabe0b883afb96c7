// An agent for the systems that bring none: they only decide how its steps are run.
import { Client } from "../src/client.js";
import { CALCULATOR } from "./calculator.js";

/**
 * @typedef {{id: string, function: {arguments: string}}} ToolCall
 * @typedef {{role: string, content: string, tool_calls?: ToolCall[], tool_call_id?: string}} Message
 * @typedef {object} Steps
 * @property {(request: () => Promise<Message>) => Promise<Message>} model
 * @property {(calls: {expression: string}[]) => Promise<string[]>} tools
 */

const model = new Client(String(process.env.MODEL_URL));
const tools = [{ type: "function", function: CALCULATOR }];

/**
 * @param {string} input
 * @param {Steps} steps
 */
export async function runAgent(input, steps) {
  /** @type {Message[]} */
  const messages = [{ role: "user", content: input }];
  const request = async () => {
    const { choices } = await model.send("POST", "/chat/completions", { model: "bench", messages, tools });
    return choices[0].message;
  };
  let reply = await steps.model(request);
  while (reply.tool_calls) {
    const results = await steps.tools(reply.tool_calls.map((call) => JSON.parse(call.function.arguments)));
    messages.push(reply);
    for (const [index, { id }] of reply.tool_calls.entries()) {
      messages.push({ role: "tool", tool_call_id: id, content: String(results[index]) });
    }
    reply = await steps.model(request);
  }
  return reply.content;
}
