import { list, path } from "../api/client.js";
import { readFields } from "../forms/field.js";
import { fieldInput, formProblem } from "../forms/inputs.js";
import { html, keyed, nothing } from "../vendor.js";
import { Action } from "../view/action.js";
import { backLink, pageHeader, problemNotice } from "../view/parts.js";
import { Remote } from "../view/remote.js";
import { redraw } from "../view/screen.js";
import { agentFields } from "./agent-fields.js";
import { createAgent, deleteAgent, readAgent, updateAgent } from "./agent-store.js";

/** @import { Agent, JsonObject, Model } from "../api/types.js" */

/** @type {import("../view/screen.js").Page} */
export function agentPage({ caller, params }) {
  const [owner = "", name] = params;
  const team = name ? owner : caller.team;
  const mayEdit = caller.role === "admin" || (caller.role === "owner" && team === caller.team);
  const editor = new Remote(async () => {
    const [models, agent] = await Promise.all([
      /** @type {Promise<{items: Model[]}>} */ (list("/v1/models")),
      // A shared agent is read as one's own team's.
      name ? readAgent({ team: caller.role === "admin" ? team : caller.team, name }) : undefined,
    ]);
    return { models: [...new Set([agent?.model ?? "default", ...models.items.map((model) => model.name)])], agent };
  });
  const action = new Action();
  let saved = false;

  /** @param {Agent} agent */
  function remove(agent) {
    if (!confirm(`Delete the agent ${agent.name}? Its runs are kept.`)) return;
    action.run(() => deleteAgent(agent).then(() => location.assign("#/agents")));
  }

  function noteEdit() {
    saved = false;
    redraw();
  }

  /** @param {{models: string[], agent?: Agent & JsonObject}} loaded */
  function form(loaded) {
    const { models, agent } = loaded;
    const sections = agentFields({ models, isNew: !agent, mayShare: caller.role === "admin" && team === caller.team });
    const fields = Object.values(sections).flat();
    /** @type {JsonObject} */
    const values = agent ?? { model: "default" };
    const submit = action.submit(async (entered) => {
      if (agent) {
        loaded.agent = await updateAgent(agent, fields, entered);
        saved = true;
      } else {
        const created = await createAgent(team, readFields(fields, entered));
        location.replace(path`#/agents/${team}/${created.name}`);
      }
    });
    const inputs = Object.entries(sections).map(
      ([title, own]) => html`<fieldset class="card" ?disabled=${!mayEdit}>
        <legend>${title}</legend>${own.map((field) => fieldInput(field, values[field.path.join()], action.problem))}
      </fieldset>`,
    );
    const buttons = html`<div class="save-bar">
      ${formProblem(fields, action.problem)}
      <div class="actions">
        <button class="primary" aria-busy=${action.busy}>${agent ? "Save" : "Create"}</button>
        <span role="status">${saved ? "Saved. New runs use it." : ""}</span>
        ${agent ? html`<button type="button" class="delete" @click=${() => remove(agent)}>Delete</button>` : nothing}
      </div>
    </div>`;
    return html`${header(agent, caller.team)}${agent?.problems.map((message) => problemNotice({ message }))}
      ${mayEdit ? nothing : html`<p class="notice">Only an owner of team ${team} can change this agent.</p>`}
      <form @submit=${submit} @input=${noteEdit}>${keyed(agent, inputs)}${mayEdit ? buttons : nothing}</form>`;
  }

  return () => html`<div class="page narrow">${backLink("Agents", "#/agents")}${editor.show(form)}</div>`;
}

/**
 * @param {Agent | undefined} agent
 * @param {string} ownTeam
 */
function header(agent, ownTeam) {
  if (!agent) return pageHeader("New agent", `For team ${ownTeam}.`);
  const mayRun = agent.shared || agent.team === ownTeam;
  return pageHeader(agent.name, `Team ${agent.team}${agent.shared ? ", shared with every team" : ""}.`, [
    html`<a class="button" href=${path`#/runs?agent=${agent.name}`}>Runs</a>`,
    mayRun ? html`<a class="button" href=${path`#/chat?agent=${agent.name}`}>Chat</a>` : nothing,
  ]);
}
