import { get, path, send } from "../api/client.js";
import { callCard } from "../calls/call-card.js";
import { isOpen } from "../calls/call-status.js";
import { Decisions } from "../calls/decisions.js";
import { readFields } from "../forms/field.js";
import { fieldInput, formProblem } from "../forms/inputs.js";
import { schemaFields } from "../forms/schema-fields.js";
import { html, nothing } from "../vendor.js";
import { Action } from "../view/action.js";
import { Remote } from "../view/remote.js";

/** @import { Run, Tool, ToolCall } from "../api/types.js" */

/**
 * A form that calls a tool with no model, and the call that it made last.
 * @param {import("../view/screen.js").Visit} visit
 * @param {() => void} called
 * @returns {(tool: Tool) => unknown}
 */
export function trial({ signal, recountApprovals }, called) {
  const action = new Action();
  /** @type {ToolCall | undefined} */
  let made;
  const latest = new Remote(async () => {
    const run = made && isOpen(made) && /** @type {Run} */ (await get(path`/v1/runs/${made.run_id}`));
    return (run ? run.tool_calls[0] : made) ?? null;
  }).poll(1000, signal, (call) => call !== null && isOpen(call));
  const decisions = new Decisions(() => Promise.all([latest.reload(), recountApprovals()]));

  return (tool) => {
    const fields = schemaFields(tool.parameters);
    const submit = action.submit(async (entered) => {
      const body = { arguments: readFields(fields, entered) };
      made = await send("POST", path`/v1/services/${tool.service}/tools/${tool.name}/calls`, { body });
      await latest.reload();
      called();
    });
    return html`<form class="card" @submit=${submit}>
        ${fields.map((field) => fieldInput(field, undefined, action.problem))}
        ${fields.length ? nothing : html`<p class="help">It takes no arguments.</p>`}
        ${formProblem(fields, action.problem)}
        <div class="actions">
          <button class="primary" aria-busy=${action.busy}>${action.busy ? "Calling…" : "Call"}</button>
          ${tool.effect === "read_only" ? nothing : html`<span>This is a real call, with real effects.</span>`}
          ${tool.live ? nothing : html`<span>No instance is running: the call waits until its timeout.</span>`}
        </div>
      </form>
      <div role="status">${latest.show((call) => (call ? callCard(call, decisions.formsOf(call.run_id), true) : nothing))}</div>`;
  };
}
