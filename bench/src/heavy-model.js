// heavy-model.js PORT: for "S steps of C calls for R rows", makes those calls of heavy_tool.py and then answers.
import { createServer } from "node:http";

/** @typedef {{role: string, content: string, tool_calls?: {function: {arguments: string}}[]}} Message */

let made = 0;

/** @param {Message[]} messages of which early ones may have been left out, so the last call says which step this is */
function choose(messages) {
  const question = messages.findLastIndex(({ role }) => role === "user");
  const [steps = 0, calls = 0, count = 0] = (messages[question]?.content.match(/\d+/g) ?? []).map(Number);
  const last = messages.slice(question).findLast(({ tool_calls }) => tool_calls)?.tool_calls?.[0];
  const step = last ? JSON.parse(last.function.arguments).step + 1 : 1;
  if (step > steps) return { content: "Done." };
  return {
    tool_calls: Array.from({ length: calls }, (_, index) => ({
      index,
      id: `call_${++made}`,
      function: { name: "rows", arguments: JSON.stringify({ count, step, tag: `${made}` }) },
    })),
  };
}

createServer({ keepAliveTimeout: 0 }, async (request, response) => {
  let body = "";
  for await (const chunk of request.setEncoding("utf8")) body += chunk;
  const delta = choose(JSON.parse(body).messages);
  const choice = { delta, finish_reason: delta.content ? "stop" : "tool_calls" };
  const reply = { choices: [choice], usage: { prompt_tokens: 40, completion_tokens: 20 } };
  response.setHeader("content-type", "text/event-stream");
  response.end(`data: ${JSON.stringify(reply)}\n\ndata: [DONE]\n\n`);
}).listen({ host: "127.0.0.1", port: Number(process.argv[2]) });
