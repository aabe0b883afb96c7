// No framework and no storage: what the clients, the model and HTTP cost by themselves.
import { calculate } from "./calculator.js";
import { runAgent } from "./loop.js";
import { serve } from "./serve.js";

serve((input) =>
  runAgent(input, { model: (request) => request(), tools: (calls) => Promise.all(calls.map(calculate)) }),
);
