import { agentPage } from "../agents/agent-page.js";
import { agentsPage } from "../agents/agents-page.js";
import { chatPage } from "../chat/chat-page.js";
import { approvalsPage } from "../runs/approvals-page.js";
import { runPage } from "../runs/run-page.js";
import { runsPage } from "../runs/runs-page.js";
import { toolPage } from "../tools/tool-page.js";
import { toolsPage } from "../tools/tools-page.js";
import { html } from "../vendor.js";
import { emptyState } from "../view/parts.js";

/** @import { Page } from "../view/screen.js" */

/**
 * By an address's first part and the number of parts after it.
 * @type {Record<string, Page | undefined>}
 */
const PAGES = {
  "chat 0": chatPage,
  "chat 1": chatPage,
  "runs 0": runsPage,
  "runs 1": runPage,
  "approvals 0": approvalsPage,
  "tools 0": toolsPage,
  "tools 2": toolPage,
  "agents 0": agentsPage,
  "agents 1": agentPage,
  "agents 2": agentPage,
};

/** @type {Page} */
const missingPage = () => () =>
  html`<div class="page">${emptyState("runs", "There is no such page", html`<a href="#/">Go to the start</a>`)}</div>`;

/**
 * @param {string} hash
 * @param {string} home The section for an empty address.
 */
export function route(hash, home) {
  const [address = "", search] = hash.replace(/^#\/?/, "").split("?");
  // Names and ids are letters, digits, '_', '-' and '.', so no part needs decoding.
  const [section = home, ...params] = address.split("/").filter(Boolean);
  const page = PAGES[`${section} ${params.length}`] ?? missingPage;
  return { section, params, page, query: new URLSearchParams(search) };
}
