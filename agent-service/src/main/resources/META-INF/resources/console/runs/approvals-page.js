import { get, list, path } from "../api/client.js";
import { callCard } from "../calls/call-card.js";
import { needsDecision } from "../calls/call-status.js";
import { Decisions } from "../calls/decisions.js";
import { html, nothing, repeat } from "../vendor.js";
import { emptyState, pageHeader, timeAgo } from "../view/parts.js";
import { Remote } from "../view/remote.js";

/** @import { Run, RunSummary } from "../api/types.js" */

const SHOWN = "20";

async function readInbox() {
  /** @type {{items: RunSummary[], more: boolean}} */
  const { items, more } = await list("/v1/runs", { status: "awaiting_approval", limit: SHOWN }, 1);
  const runs = await Promise.all(items.map(({ id }) => /** @type {Promise<Run>} */ (get(path`/v1/runs/${id}`))));
  // Oldest first, so that a new request does not move a button from under the pointer.
  return { runs: runs.filter((run) => run.tool_calls.some(needsDecision)).reverse(), more };
}

/** @type {import("../view/screen.js").Page} */
export function approvalsPage({ signal, recountApprovals }) {
  const inbox = new Remote(readInbox).poll(5000, signal);
  const decisions = new Decisions(() => Promise.all([inbox.reload(), recountApprovals()]));
  recountApprovals();

  /** @param {Run} run */
  const request = (run) =>
    html`<section class="request">
      <h2><a href=${path`#/runs/${run.id}`} dir="auto">${run.input || "Direct tool call"}</a></h2>
      <p>${[run.agent, `team ${run.team}`, run.user && `for ${run.user}`].filter(Boolean).join(" · ")} · ${timeAgo(run.created_at)}</p>
      ${repeat(
        run.tool_calls.filter(needsDecision),
        (call) => call.id,
        (call) => callCard(call, decisions.formsOf(run.id)),
      )}
    </section>`;

  const others = html`<p class="notice">
    <span>These are the latest ${SHOWN}. <a href="#/runs?status=awaiting_approval">List all that wait</a></span>
  </p>`;

  return () =>
    html`<div class="page narrow">
      ${pageHeader("Approvals", "Calls that wait for a person's decision.")}
      ${inbox.show(({ runs, more }) =>
        runs.length
          ? html`${repeat(runs, (run) => run.id, request)}${more ? others : nothing}`
          : emptyState("approvals", "Nothing is waiting", "A call to a tool that needs approval appears here."),
      )}
    </div>`;
}
