import { fieldInput } from "../forms/inputs.js";
import { html, nothing } from "../vendor.js";
import { emptyState } from "../view/parts.js";

/** @import { Problem } from "../api/problem.js" */
/** @import { Agent } from "../api/types.js" */

/** @type {import("../forms/field.js").Field[]} */
export const RUN_OPTIONS = [
  { path: ["user"], label: "User", kind: "text", help: "On whose behalf the agent acts. Tools are told." },
  { path: ["state"], label: "State", kind: "json", placeholder: "{}", help: "Values for the agent's state schema." },
];

/**
 * @param {Agent | undefined} agent
 * @param {(example: string) => void} ask
 * @param {Problem | undefined} problem
 */
export function welcomeView(agent, ask, problem) {
  if (!agent) return emptyState("agents", "No agent to talk to", html`<a href="#/agents">Create the first one</a>`);
  return html`<div class="welcome">
    <img src="/console/logo.svg" alt="" width="44" height="44">
    <h2>Ask ${agent.name}</h2>
    ${agent.description ? html`<p>${agent.description}</p>` : nothing}
    <div class="examples">
      ${agent.examples.map((example) => html`<button @click=${() => ask(example)}>${example}</button>`)}
    </div>
    <details ?open=${RUN_OPTIONS.some(({ path }) => problem?.field.startsWith(path.join()))}>
      <summary>User and state</summary>
      <form id="run-options" @submit=${(/** @type {Event} */ event) => event.preventDefault()}>
        ${RUN_OPTIONS.map((field) => fieldInput(field, undefined, problem))}
      </form>
    </details>
  </div>`;
}

export const standInNotice = html`<p class="notice warn stand-in" role="note">
  <span><strong>The stand-in model is answering.</strong> It follows fixed rules. For a real one:
  <code>toolbus up --model-url … --model …</code></span>
</p>`;
