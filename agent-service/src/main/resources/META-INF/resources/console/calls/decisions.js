import { path, send } from "../api/client.js";
import { readFields } from "../forms/field.js";
import { fieldInput, formProblem } from "../forms/inputs.js";
import { WHOLE_ARGUMENTS } from "../forms/schema-fields.js";
import { html, keyed, nothing } from "../vendor.js";
import { Action } from "../view/action.js";
import { redraw } from "../view/screen.js";

/** @import { Run, ToolCall } from "../api/types.js" */
/** @import { Field } from "../forms/field.js" */

/** @type {Record<"approve" | "edit" | "deny", {label: string, decision: string, fields: Field[]}>} */
const MODES = {
  approve: { label: "Approve", decision: "approve", fields: [] },
  edit: {
    label: "Approve with changes",
    decision: "approve",
    fields: [{ ...WHOLE_ARGUMENTS, path: ["arguments"], required: true }],
  },
  deny: {
    label: "Deny the call",
    decision: "deny",
    fields: [{ path: ["reason"], label: "Reason", kind: "text", help: "Optional. The model reads it." }],
  },
};

/** The approve, edit and deny forms of one page. */
export class Decisions {
  /** @type {Map<string, {mode: keyof typeof MODES, action: Action}>} */
  #forms = new Map();
  #decided;

  /** @param {(run: Run) => unknown} decided Given the run as it is after a decision. */
  constructor(decided) {
    this.#decided = decided;
  }

  /**
   * @param {string} runId The run that lists the calls.
   * @returns {(call: ToolCall) => unknown}
   */
  formsOf(runId) {
    return (call) => {
      const address = path`/v1/runs/${runId}/approvals/${call.id}`;
      return keyed(address, this.#form(address, call));
    };
  }

  /**
   * @param {string} address
   * @param {ToolCall} call
   */
  #form(address, call) {
    const form = this.#forms.get(address) ?? { mode: "approve", action: new Action() };
    this.#forms.set(address, form);
    const { label, decision, fields } = MODES[form.mode];
    const { problem, busy } = form.action;

    const submit = form.action.submit(async (entered) => {
      const body = { decision, ...readFields(fields, entered) };
      await this.#decided(await send("POST", address, { body }));
    });
    const switchTo = (/** @type {keyof typeof MODES} */ mode) => async (/** @type {Event} */ event) => {
      const element = /** @type {HTMLButtonElement} */ (event.currentTarget).form;
      Object.assign(form, { mode, action: new Action() });
      await redraw();
      // Never the button that decides: a second press of Enter would approve.
      /** @type {HTMLElement | null} */ (element?.querySelector("textarea, input, [type=button]"))?.focus();
    };

    return html`<form class="decision" @submit=${submit}>
      ${fields.map((field) => fieldInput(field, form.mode === "edit" ? call.arguments : undefined, problem))}
      ${formProblem(fields, problem)}
      <div class="actions">
        <button class=${decision === "deny" ? "danger" : "primary"} aria-busy=${busy}>${label}</button>
        ${
          form.mode === "approve"
            ? html`<button type="button" @click=${switchTo("edit")}>Edit</button>
              <button type="button" @click=${switchTo("deny")}>Deny</button>`
            : html`<button type="button" @click=${switchTo("approve")}>Back</button>`
        }
        ${form.mode === "approve" ? html`<span>Nothing runs until you decide.</span>` : nothing}
      </div>
    </form>`;
  }
}
