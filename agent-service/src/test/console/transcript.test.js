import assert from "node:assert/strict";
import { test } from "node:test";
import { eventSplitter } from "../../main/resources/META-INF/resources/console/api/sse.js";
import { Transcript } from "../../main/resources/META-INF/resources/console/chat/transcript.js";

const call = (id, status, more) => ({ id, status, run_id: "run", ...more });
const outline = (turn) => turn.parts.map((part) => (typeof part === "string" ? part : `${part.id} ${part.status}`));

function after(...events) {
  const turn = new Transcript("run", "");
  for (const [type, data] of events) turn.take({ type, data });
  return turn;
}

test("events are the same wherever the stream is cut", () => {
  const stream =
    ':\n\nid: 1\nevent: message\ndata: {"a":"b: c\u2028"}\n\n:\n\nevent: text.delta\ndata: {}\n\nid: 2\nda';
  for (let cut = 0; cut <= stream.length; cut++) {
    const split = eventSplitter();
    assert.deepEqual(
      [...split(stream.slice(0, cut)), ...split(stream.slice(cut))],
      [
        { id: "1", event: "message", data: '{"a":"b: c\u2028"}' },
        { id: undefined, event: "text.delta", data: "{}" },
      ],
    );
  }
});

test("a message takes the place of its deltas", () => {
  const turn = after(["text.delta", { text: "Hel" }], ["message", { role: "assistant", content: "Hello" }]);
  assert.deepEqual([turn.parts, turn.draft], [["Hello"], ""]);
});

for (const restart of ["step.restarted", "connected"]) {
  test(`deltas from before ${restart} are dropped`, () => {
    assert.equal(after(["text.delta", { text: "He" }], [restart], ["text.delta", { text: "Hi" }]).draft, "Hi");
  });
}

test("calls stand in the model's order, whichever is reported first", () => {
  const turn = after(
    ["message", { role: "assistant", content: "Looking", tool_calls: [{ id: "a" }, { id: "b" }, { id: "c" }] }],
    ["tool_call.finished", call("c", "invalid")],
    ["tool_call.started", call("a", "pending")],
    ["tool_call.started", call("b", "pending")],
    ["tool_call.finished", call("b", "succeeded")],
  );
  assert.deepEqual(outline(turn), ["Looking", "a pending", "b succeeded", "c invalid"]);
});

test("a late reading of the run does not reopen a call", () => {
  const turn = after(["tool_call.finished", call("a", "succeeded")]);
  turn.catchUp({ tool_calls: [call("a", "awaiting_approval")] });
  assert.deepEqual(outline(turn), ["a succeeded"]);
});

test("a child's call is decided by itself, and leaves once it is", () => {
  const agentCall = call("a", "awaiting_approval", { child_run_id: "child" });
  const turn = after(
    ["tool_call.started", agentCall],
    ["approval.requested", call("b", "awaiting_approval", { run_id: "child" })],
  );
  assert.equal(turn.awaitsDecision, true);
  turn.catchUp({ tool_calls: [agentCall] });
  assert.deepEqual([outline(turn), turn.awaitsDecision], [["a awaiting_approval"], false]);
});
