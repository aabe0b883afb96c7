import { path } from "../api/client.js";
import { html, nothing } from "../vendor.js";
import { timeAgo } from "../view/parts.js";

/** @import { Conversation } from "../api/types.js" */
/** @import { RemoteList } from "../view/remote.js" */

/**
 * @param {RemoteList<Conversation>} conversations
 * @param {string | undefined} currentId
 * @param {() => void} picked
 */
export function historyView(conversations, currentId, picked) {
  /** @param {Conversation} conversation */
  const link = ({ id, title, agent, created_at }) =>
    html`<a href=${path`#/chat/${id}`} aria-current=${id === currentId ? "page" : nothing} @click=${picked}>
      <span dir="auto">${title}</span><small>${agent} · ${timeAgo(created_at)}</small>
    </a>`;

  return html`<aside class="history" aria-label="Conversations">
    <h2>Conversations</h2>
    ${conversations.show(({ items }) => (items.length ? items.map(link) : html`<p>None yet.</p>`))}
    ${conversations.moreButton()}
  </aside>`;
}
