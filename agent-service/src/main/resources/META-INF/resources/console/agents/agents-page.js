import { path } from "../api/client.js";
import { html, nothing } from "../vendor.js";
import { icon } from "../view/icons.js";
import { emptyState, pageHeader } from "../view/parts.js";
import { RemoteList } from "../view/remote.js";

/** @import { Agent } from "../api/types.js" */

const TOOLS_SHOWN = 6;

/** @type {import("../view/screen.js").Page} */
export function agentsPage({ caller }) {
  /** @type {RemoteList<Agent>} */
  const agents = new RemoteList("/v1/agents");
  const create = html`<a class="button primary" href="#/agents/new">${icon("add")}New agent</a>`;

  return () =>
    html`<div class="page">
      ${pageHeader("Agents", "A model, a prompt and the tools that it may call.", caller.role === "runner" ? nothing : create)}
      ${agents.show(({ items }) =>
        items.length
          ? html`<div class="tiles">${items.map(tile)}</div>`
          : emptyState("agents", "No agents yet", "A team's owner can create one here, or with toolbus apply."),
      )}
      ${agents.moreButton()}
    </div>`;
}

/** @param {Agent} agent */
function tile(agent) {
  const tools = agent.tools.map((entry) =>
    typeof entry === "string" ? entry : (entry.tool ?? `agent ${entry.agent}`),
  );
  return html`<a class="card tile" href=${path`#/agents/${agent.team}/${agent.name}`}>
    <h2>${agent.name} ${agent.problems.length ? html`<span class="status bad">Has problems</span>` : nothing}</h2>
    <p dir="auto">${agent.description}</p>
    <div class="chips">
      ${tools.slice(0, TOOLS_SHOWN).map((tool) => html`<code>${tool}</code>`)}
      ${tools.length > TOOLS_SHOWN ? html`<small>and ${tools.length - TOOLS_SHOWN} more</small>` : nothing}
    </div>
    <small>Team ${agent.team} · model ${agent.model}${agent.shared ? " · shared" : ""}</small>
  </a>`;
}
