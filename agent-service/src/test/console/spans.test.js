import assert from "node:assert/strict";
import { test } from "node:test";
import { spansOf } from "../../main/resources/META-INF/resources/console/runs/spans.js";
import { duration } from "../../main/resources/META-INF/resources/console/view/format.js";

const at = (ms) => (ms === null ? null : new Date(ms).toISOString());
const during = (from, to, more) => ({ started_at: at(from), finished_at: at(to), ...more });
const call = (id, from, to, more) => during(from, to, { id, run_id: "top", step: 1, status: "succeeded", ...more });
const asked = (step, from, to, status = "succeeded") => during(from, to, { step, status });
const run = (more) => ({
  id: "top",
  agent: "agent",
  status: "completed",
  created_at: at(0),
  usage: { total_ms: 100 },
  model_steps: [asked(1, 0, 10)],
  tool_calls: [],
  ...more,
});
const rows = (top, children = new Map()) =>
  spansOf(top, children).map((span) => `${span.depth} ${span.call?.id ?? "model"} ${span.start}-${span.end}`);

test("a child's steps stand under the call that started it", () => {
  const top = run({
    model_steps: [asked(1, 0, 10), asked(2, 60, 100)],
    tool_calls: [call("a", 10, 60, { child_run_id: "child" }), call("b", 10, 20)],
  });
  const children = new Map([["child", run({ id: "child", model_steps: [asked(1, 15, 55)] })]]);
  assert.deepEqual(rows(top, children), ["0 model 0-10", "0 a 10-60", "1 model 15-55", "0 b 10-20", "0 model 60-100"]);
});

test("what is in progress reaches to the present", () => {
  const open = (calls) => rows(run({ status: "running", tool_calls: calls })).slice(1);
  assert.deepEqual(open([call("a", 10, null, { status: "pending" })]), ["0 a 10-100"]);
  assert.deepEqual(rows(run({ model_steps: [asked(1, 30, null, "running")] })), ["0 model 30-100"]);
});

test("a step's calls follow the attempt that made them", () => {
  const retried = run({ model_steps: [asked(1, 0, 5, "failed"), asked(1, 6, 10)], tool_calls: [call("a", 10, 20)] });
  assert.deepEqual(rows(retried), ["0 model 0-5", "0 model 6-10", "0 a 10-20"]);
});

test("a direct call has no model step", () => {
  assert.deepEqual(rows(run({ agent: "", model_steps: [], tool_calls: [call("a", 1, 9)] })), ["0 a 1-9"]);
});

test("durations use the unit that reads best", () => {
  assert.deepEqual([0.4, 999.6, 2358, 61_000, 7_260_000].map(duration), [
    "0 ms",
    "1 s",
    "2.36 s",
    "1 min 1 s",
    "2 h 1 min",
  ]);
});
