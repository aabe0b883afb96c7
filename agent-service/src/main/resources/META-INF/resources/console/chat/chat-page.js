import { list, path } from "../api/client.js";
import { Decisions } from "../calls/decisions.js";
import { readFields } from "../forms/field.js";
import { formProblem } from "../forms/inputs.js";
import { html, nothing, repeat } from "../vendor.js";
import { Action } from "../view/action.js";
import { problemNotice } from "../view/parts.js";
import { Remote, RemoteList } from "../view/remote.js";
import { redraw, rememberFilters } from "../view/screen.js";
import { chatHeader } from "./chat-header.js";
import { composerView, draftOf } from "./composer.js";
import { Conversation } from "./conversation.js";
import { historyView } from "./history.js";
import { EndKeeper } from "./scrolling.js";
import { turnView } from "./turn.js";
import { RUN_OPTIONS, standInNotice, welcomeView } from "./welcome.js";

/** @import { Agent, Model, Conversation as Summary } from "../api/types.js" */

/** @type {import("../view/screen.js").Page} */
export function chatPage({ caller, params: [id], query, signal, recountApprovals }) {
  const scroller = new EndKeeper(".messages");
  const conversation = new Conversation(id, signal, (eventType) => {
    if (eventType === "approval.requested") recountApprovals();
    scroller.redraw();
  });
  const decisions = new Decisions(() => Promise.all([conversation.checkDecisions(), recountApprovals()]));
  /** @type {RemoteList<Summary>} */
  const earlier = new RemoteList("/v1/conversations");
  const setup = new Remote(async () => {
    const [agents, models] = await Promise.all([
      /** @type {Promise<{items: Agent[]}>} */ (list("/v1/agents", { team: caller.team })),
      /** @type {Promise<{items: Model[]}>} */ (list("/v1/models")),
      id && conversation.readMore(),
    ]);
    return { agents: agents.items, models: models.items };
  }).poll(3000, signal, () => false);
  // Apart, so that a message is not dropped while the reply to Stop or to a read is on its way.
  const [sending, stopping, reading] = [new Action(), new Action(), new Action()];
  let chosen = query.get("agent") ?? "assistant";
  let historyOpen = false;

  function currentAgent() {
    const agents = setup.value?.agents ?? [];
    const named = agents.find(({ name }) => name === (conversation.latest?.agent ?? chosen));
    return conversation.id ? named : (named ?? agents[0]);
  }

  async function say() {
    const draft = draftOf(conversation.id);
    const input = draft.read();
    if (!input.trim() || !setup.value) return;
    const options = document.forms.namedItem("run-options");
    const agent = conversation.latest?.agent ?? currentAgent()?.name;
    await conversation.say({ agent, input, ...(options && readFields(RUN_OPTIONS, new FormData(options))) });
    const typedSince = draft.read().startsWith(input) ? draft.read().slice(input.length) : draft.read();
    draft.write("");
    draftOf(conversation.id).write(typedSince);
    if (signal.aborted) return;
    history.replaceState(null, "", path`#/chat/${conversation.id ?? ""}`);
    if (options) earlier.reload();
    scroller.jumpToEnd();
  }

  /** @param {string} example */
  function ask(example) {
    draftOf(conversation.id).write(example);
    sending.run(say);
  }

  /** @param {string} agent */
  function choose(agent) {
    chosen = agent;
    rememberFilters({ agent });
    redraw();
  }

  function toggleHistory() {
    historyOpen = !historyOpen;
    redraw();
  }

  const stop = () => stopping.run(() => conversation.stop().then(recountApprovals));
  const readEarlier = () => reading.run(() => conversation.readMore());

  const turns = () =>
    html`${conversation.hasEarlier ? html`<button class="more" @click=${readEarlier}>Show earlier turns</button>` : nothing}
      <div role="log" aria-label="Conversation">
        ${repeat(
          conversation.turns,
          (turn) => turn.runId,
          (turn) => turnView(turn, decisions),
        )}
      </div>`;

  return () => {
    const agent = currentAgent();
    const name = conversation.latest?.agent ?? agent?.name ?? "";
    const owner = conversation.latest?.team ?? caller.team;
    const { agents = [], models = [] } = setup.value ?? {};
    const begun = conversation.id !== undefined;
    const running = conversation.openTurn !== undefined;
    return html`<div class="chat ${historyOpen ? "history-open" : ""}">
      ${chatHeader({ agents, agent: name, begun, historyOpen, choose, toggleHistory })}
      <div class="messages" @scroll=${() => scroller.noteScroll()}>
        ${setup.show(() => (begun ? turns() : welcomeView(agent, ask, sending.problem)))}
      </div>
      <div class="chat-footer">
        ${problemNotice(conversation.problem ?? reading.problem ?? (running ? stopping.problem : undefined))}
        ${formProblem(begun ? [] : RUN_OPTIONS, sending.problem)}
        ${models.some((model) => model.name === agent?.model && model.model === "stand-in") ? standInNotice : nothing}
        ${
          owner === caller.team
            ? composerView({ draft: draftOf(conversation.id), agent: name, running, send: sending.submit(say), stop })
            : html`<p class="notice">This conversation belongs to team ${owner}, and only they can continue it.</p>`
        }
      </div>
      ${historyView(earlier, conversation.id, () => historyOpen && toggleHistory())}
    </div>`;
  };
}
