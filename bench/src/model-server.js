// model-server.js PORT: plays the task over OpenAI's protocol. A PUT sets a delay, and a GET counts delayed replies.
import { createServer } from "node:http";
import { nextMove } from "./task.js";

/** @typedef {{role: string, content: string}} Message */

const port = Number(process.argv[2]);
const USAGE = { prompt_tokens: 40, completion_tokens: 20, total_tokens: 60 };
const requests = { open: 0, peak: 0 };
let delayMs = 0;
let replies = 0;

/** @param {Message[]} messages */
function choose(messages) {
  const input = messages.find(({ role }) => role === "user")?.content ?? "";
  const results = messages
    .filter(({ role }) => role === "tool")
    .map(({ content }) => Number(/"result"\s*:\s*([\d.E+]+)/.exec(content)?.[1]));
  const move = nextMove(input, results);
  if ("answer" in move) {
    return { message: { role: "assistant", content: move.answer }, finish_reason: "stop" };
  }
  const tool_calls = move.expressions.map((expression, index) => ({
    index,
    id: `call_${results.length + index}`,
    type: "function",
    function: { name: "calculator", arguments: JSON.stringify({ expression }) },
  }));
  return { message: { role: "assistant", content: null, tool_calls }, finish_reason: "tool_calls" };
}

/**
 * @param {{messages: Message[], stream?: boolean}} request
 * @param {import("node:http").ServerResponse} response
 */
function complete({ messages, stream }, response) {
  const { message, finish_reason } = choose(messages);
  const json = JSON.stringify({
    // LangGraph takes two messages with one id for the same message.
    id: `reply-${replies++}`,
    object: stream ? "chat.completion.chunk" : "chat.completion",
    created: 1,
    model: "bench",
    choices: [{ index: 0, [stream ? "delta" : "message"]: message, finish_reason }],
    usage: USAGE,
  });
  response.setHeader("content-type", stream ? "text/event-stream" : "application/json");
  response.end(stream ? `data: ${json}\n\ndata: [DONE]\n\n` : json);
}

/** @param {() => void} reply */
function afterDelay(reply) {
  // Even a timer of 0 ms takes a millisecond.
  if (delayMs === 0) return reply();
  requests.peak = Math.max(requests.peak, ++requests.open);
  setTimeout(() => {
    requests.open--;
    reply();
  }, delayMs);
}

// Connections are never closed from this side, so that no system is charged for a retry.
createServer({ keepAliveTimeout: 0 }, (request, response) => {
  let body = "";
  request.setEncoding("utf8").on("data", (chunk) => {
    body += chunk;
  });
  request.on("end", () => {
    if (request.method === "POST") return afterDelay(() => complete(JSON.parse(body), response));
    if (request.method === "PUT") delayMs = JSON.parse(body).milliseconds;
    response.end(JSON.stringify(requests));
  });
}).listen({ host: "127.0.0.1", port, backlog: 16_384 });
