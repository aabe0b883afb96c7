import { html, nothing } from "../vendor.js";
import { icon } from "../view/icons.js";
import { typed } from "../view/screen.js";

/**
 * @param {object} header
 * @param {import("../api/types.js").Agent[]} header.agents
 * @param {string} header.agent
 * @param {boolean} header.begun A conversation stays with its agent.
 * @param {boolean} header.historyOpen
 * @param {(agent: string) => void} header.choose
 * @param {() => void} header.toggleHistory
 */
export function chatHeader({ agents, agent, begun, historyOpen, choose, toggleHistory }) {
  const picker = html`<label class="agent-picker">Agent
    <select @change=${(/** @type {Event} */ event) => choose(typed(event))}>
      ${agents.map(({ name }) => html`<option ?selected=${name === agent}>${name}</option>`)}
    </select>
  </label>`;

  return html`<header class="chat-header">
    <button class="quiet history-switch" aria-label="Conversations" aria-expanded=${historyOpen}
      @click=${toggleHistory}>${icon("history")}</button>
    <h1 class=${begun ? "" : "unseen"}>${begun ? agent : "New chat"}</h1>
    ${begun || !agents.length ? nothing : picker}
    ${begun ? html`<a class="button" href="#/chat?agent=${agent}">${icon("add")}New chat</a>` : nothing}
  </header>`;
}
