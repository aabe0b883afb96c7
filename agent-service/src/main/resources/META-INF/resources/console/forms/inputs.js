import { showJson } from "../api/json.js";
import { html, nothing } from "../vendor.js";
import { problemNotice } from "../view/parts.js";
import { isAtFault, nameOf, toText } from "./field.js";

/** @import { Field } from "./field.js" */
/** @import { Problem } from "../api/problem.js" */

/**
 * A labelled input, with the problem beside it if it is this field's. What is typed lives in the input alone.
 * @param {Field} field
 * @param {unknown} initial
 * @param {Problem | undefined} problem
 */
export function fieldInput(field, initial, problem) {
  const faulty = isAtFault(field, problem);
  return html`<div class="field ${field.kind}">
    <label>
      <span>${field.label}${field.required ? html` <small>required</small>` : nothing}</span>
      ${control(field, toText(field, initial), faulty)}
    </label>
    ${faulty ? html`<p class="fault" role="alert">${problem?.message}</p>` : nothing}
    ${field.help ? html`<p class="help">${field.help}</p>` : nothing}
  </div>`;
}

/**
 * Shows a problem that belongs to none of the fields.
 * @param {Field[]} fields
 * @param {Problem | undefined} problem
 */
export const formProblem = (fields, problem) =>
  problemNotice(fields.some((field) => isAtFault(field, problem)) ? undefined : problem);

/**
 * @param {Field} field
 * @param {string} text
 * @param {boolean} faulty
 */
function control(field, text, faulty) {
  const { kind, required, choices = [], placeholder = "" } = field;
  const name = nameOf(field);
  if (kind === "flag") {
    return html`<input type="checkbox" name=${name} value="true" ?checked=${text === "true"} aria-invalid=${faulty}>`;
  }
  if (kind === "choice") {
    return html`<select name=${name} ?required=${required} aria-invalid=${faulty}>
      <option value="">${placeholder}</option>
      ${choices.map((choice) => option(choice, text))}
    </select>`;
  }
  if (kind === "text" || kind === "number") {
    return html`<input name=${name} .value=${text} placeholder=${placeholder} autocomplete="off" autocapitalize="off"
      ?required=${required} aria-invalid=${faulty}>`;
  }
  return html`<textarea name=${name} .value=${text} placeholder=${placeholder} rows="4" spellcheck=${kind === "prose"}
    ?required=${required} aria-invalid=${faulty}></textarea>`;
}

/**
 * @param {unknown} choice
 * @param {string} chosen
 */
function option(choice, chosen) {
  const json = showJson(choice, 0);
  return html`<option value=${json} ?selected=${json === chosen}>${typeof choice === "string" ? choice : json}</option>`;
}
