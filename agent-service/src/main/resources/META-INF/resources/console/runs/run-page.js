import { path, send } from "../api/client.js";
import { callCard } from "../calls/call-card.js";
import { needsDecision } from "../calls/call-status.js";
import { Decisions } from "../calls/decisions.js";
import { html, nothing, repeat } from "../vendor.js";
import { Action } from "../view/action.js";
import { count, duration } from "../view/format.js";
import { markdown } from "../view/markdown.js";
import { backLink, figureRow, jsonBlock, pageHeader, problemNotice, statusBadge, timeAgo } from "../view/parts.js";
import { Remote } from "../view/remote.js";
import { endingNotice } from "./ending.js";
import { treeReader } from "./run-tree.js";
import { waterfall } from "./waterfall.js";

/** @import { Run } from "../api/types.js" */

/** @type {import("../view/screen.js").Page} */
export function runPage({ params: [id = ""], signal, recountApprovals }) {
  const tree = new Remote(treeReader(id)).poll(1500, signal, ({ run }) => !run.finished_at);
  const refresh = () => Promise.all([tree.reload(), recountApprovals()]);
  const forms = new Decisions(refresh).formsOf(id);
  const stopping = new Action();
  const stop = () => stopping.run(() => send("POST", path`/v1/runs/${id}/cancel`).then(refresh));

  /** @param {Run} run */
  const actions = (run) => [
    run.parent_run_id ? html`<a class="button" href=${path`#/runs/${run.parent_run_id}`}>Parent run</a>` : nothing,
    run.agent && !run.parent_run_id
      ? html`<a class="button" href=${path`#/chat/${run.conversation_id}`}>Open in chat</a>`
      : nothing,
    run.finished_at ? nothing : html`<button aria-busy=${stopping.busy} @click=${stop}>Stop</button>`,
  ];

  return () =>
    html`<div class="page">
      ${backLink("Runs", "#/runs")}
      ${tree.show(
        ({ run, children }) =>
          html`${pageHeader(html`${run.agent || "Direct tool call"} ${statusBadge(run.status)}`, origin(run), actions(run))}
          ${problemNotice(stopping.problem)}${endingNotice(run)}${figures(run)}
          ${repeat(
            run.tool_calls.filter(needsDecision),
            (call) => call.id,
            (call) => callCard(call, forms),
          )}
          ${section("Input", run.input && html`<p class="card verbatim" dir="auto">${run.input}</p>`)}
          ${section("Timeline", waterfall(run, children))}
          ${section("Output", run.result === null && run.output && html`<div class="card">${markdown(run.output)}</div>`)}
          ${section("Result", run.result !== null && jsonBlock(run.result))}
          ${section("State", Object.keys(run.state).length && jsonBlock(run.state))}`,
      )}
    </div>`;
}

/** @param {Run} run */
const origin = (run) =>
  html`Started ${timeAgo(run.created_at)} by team ${run.team}${run.user ? ` for ${run.user}` : ""} · <code>${run.id}</code>`;

/** @param {Run} run */
const figures = ({ usage, steps }) =>
  figureRow({
    "Total time": duration(usage.total_ms),
    "Model time": duration(usage.model_ms),
    "Tool time (sum)": duration(usage.tool_ms),
    Steps: count(steps),
    "Tokens in": count(usage.input_tokens),
    "Tokens out": count(usage.output_tokens),
    ...(usage.cost === null ? {} : { Cost: String(usage.cost) }),
  });

/**
 * @param {string} title
 * @param {unknown} content
 */
const section = (title, content) => (content ? html`<section><h2>${title}</h2>${content}</section>` : nothing);
