// The usual graph of a model node and a tool node, checkpointed in PostgreSQL.
import { randomUUID } from "node:crypto";
import { tool } from "@langchain/core/tools";
import { MessagesAnnotation, START, StateGraph } from "@langchain/langgraph";
import { ToolNode, toolsCondition } from "@langchain/langgraph/prebuilt";
import { PostgresSaver } from "@langchain/langgraph-checkpoint-postgres";
import { ChatOpenAI } from "@langchain/openai";
import { CALCULATOR, calculate } from "./calculator.js";
import { serve } from "./serve.js";

const { name, description, parameters: schema } = CALCULATOR;
const tools = [tool((args) => calculate(/** @type {{expression: string}} */ (args)), { name, description, schema })];
const model = new ChatOpenAI({
  model: "bench",
  apiKey: "unused",
  configuration: { baseURL: process.env.MODEL_URL },
}).bindTools(tools);

const checkpointer = PostgresSaver.fromConnString(String(process.env.DATABASE_URL));
await checkpointer.setup();

const graph = new StateGraph(MessagesAnnotation)
  .addNode("model", async ({ messages }) => ({ messages: [await model.invoke(messages)] }))
  .addNode("tools", new ToolNode(tools))
  .addEdge(START, "model")
  .addConditionalEdges("model", toolsCondition)
  .addEdge("tools", "model")
  .compile({ checkpointer });

serve(async (input) => {
  const { messages } = await graph.invoke(
    { messages: [{ role: "user", content: input }] },
    // By default the next step begins before this one is stored, which no other durable system here allows.
    { durability: "sync", recursionLimit: 200, configurable: { thread_id: randomUUID() } },
  );
  return messages.at(-1)?.content;
});
