import { list } from "../api/client.js";
import { signOut } from "../api/token.js";
import { html, keyed, nothing } from "../vendor.js";
import { words } from "../view/format.js";
import { icon } from "../view/icons.js";
import { Remote } from "../view/remote.js";
import { focusAfterDraw, showScreen } from "../view/screen.js";
import { route } from "./routes.js";
import { switchTheme } from "./theme.js";

/** @import { Caller } from "../api/types.js" */
/** @import { IconName } from "../view/icons.js" */

/** @type {IconName[]} */
const SECTIONS = ["chat", "runs", "approvals", "tools", "agents"];

/**
 * Shows the page that the address names, now and whenever it changes.
 * @param {Caller} caller
 */
export function openConsole(caller) {
  const runsAgents = caller.role !== "worker";
  const sections = SECTIONS.filter((section) => runsAgents || section === "tools");
  const waiting = runsAgents ? new Remote(countApprovals).poll(10_000, new AbortController().signal) : undefined;
  let leaving = new AbortController();

  async function open() {
    leaving.abort();
    leaving = new AbortController();
    const { signal } = leaving;
    const { section, page, params, query } = route(location.hash, runsAgents ? "chat" : "tools");
    const view = page({ caller, params, query, signal, recountApprovals: () => waiting?.reload() });
    document.title = `${words(section)} · Toolbus`;
    await showScreen(
      () => html`<div class="shell">
        <button class="skip" @click=${() => focusAfterDraw("main")}>Skip to the page</button>
        <a class="brand" href="#/"><img src="/console/logo.svg" alt="" width="26" height="26">Toolbus</a>
        <nav aria-label="Sections">
          ${sections.map((name) => sectionLink(name, name === section, name === "approvals" && waiting?.value))}
        </nav>
        ${account(caller)}
        ${keyed(signal, html`<main tabindex="-1">${view()}</main>`)}
      </div>`,
    );
    // On a phone, focusing the composer would cover the page with the keyboard.
    const composer = matchMedia("(pointer: fine)").matches && document.querySelector("#message");
    /** @type {HTMLElement | null} */ (composer || document.querySelector("main"))?.focus();
  }

  addEventListener("hashchange", open);
  addEventListener("click", ignoreSecondClick, { capture: true });
  open();
}

/**
 * By the second half of a double click, the button under the pointer may be Stop, or the next call's Approve.
 * @param {MouseEvent} click
 */
function ignoreSecondClick(click) {
  if (click.detail > 1 && /** @type {Element} */ (click.target).closest("form button")) {
    click.preventDefault();
    click.stopPropagation();
  }
}

async function countApprovals() {
  const { items, more } = await list("/v1/runs", { status: "awaiting_approval", limit: "99" }, 1);
  return items.length ? `${items.length}${more ? "+" : ""}` : "";
}

/**
 * @param {IconName} name
 * @param {boolean} current
 * @param {string | false | undefined} counter
 */
const sectionLink = (name, current, counter) =>
  html`<a href="#/${name}" aria-current=${current ? "page" : nothing}>
    ${icon(name)}${words(name)}${counter ? html` <span class="counter">${counter}</span>` : nothing}
  </a>`;

/** @param {Caller} caller */
const account = (caller) =>
  html`<footer class="account">
    <p><strong>${caller.team}</strong><span>${caller.role}</span></p>
    <button class="quiet" title="Light or dark" aria-label="Light or dark" @click=${switchTheme}>${icon("theme")}</button>
    <button class="quiet" title="Sign out" aria-label="Sign out" @click=${signOut}>${icon("leave")}</button>
  </footer>`;
