/** @import { ModelStep, Run, ToolCall } from "../api/types.js" */

/**
 * One row of a waterfall. Times are epoch milliseconds.
 *
 * @typedef {object} Span
 * @property {string} key
 * @property {number} depth How many runs lie above its own.
 * @property {number} step
 * @property {number} asked For a call, when the model asked for it; until `start` it waited, as for an approval.
 * @property {number} start
 * @property {number} end
 * @property {ModelStep} [model]
 * @property {ToolCall} [call]
 */

/**
 * The run's end or, while it is open, the time of the reading by the server's clock.
 * @param {Run} run
 */
export const endOf = (run) => Date.parse(run.created_at) + run.usage.total_ms;

/**
 * Each request to a model, then its calls, each followed by the spans of its child run.
 * @param {Run} run
 * @param {Map<string, Run>} children
 * @returns {Span[]}
 */
export function spansOf(run, children, depth = 0) {
  const ownCalls = run.tool_calls.filter((call) => call.run_id === run.id);
  /** @type {ToolCall[][]} */
  const callsByStep = [];
  for (const call of ownCalls) callsByStep[call.step] = [...(callsByStep[call.step] ?? []), call];
  const created = Date.parse(run.created_at);

  /**
   * @param {number} step
   * @param {number} asked
   */
  const callSpans = (step, asked) =>
    (callsByStep[step] ?? []).flatMap((call) => {
      const end = call.finished_at ? Date.parse(call.finished_at) : endOf(run);
      const start = call.started_at ? Date.parse(call.started_at) : end;
      const child = children.get(call.child_run_id ?? "");
      const span = { key: `${run.id}/call/${call.id}`, depth, step, asked, start, end, call };
      return [span, ...(child ? spansOf(child, children, depth + 1) : [])];
    });

  if (!run.agent) return callSpans(1, created);
  return run.model_steps.flatMap((model, index) => {
    const start = Date.parse(model.started_at);
    const end = model.finished_at ? Date.parse(model.finished_at) : endOf(run);
    const span = { key: `${run.id}/${index}`, depth, step: model.step, asked: start, start, end, model };
    return [span, ...(model.status === "succeeded" ? callSpans(model.step, end) : [])];
  });
}
