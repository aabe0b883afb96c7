import { html, live } from "../vendor.js";
import { icon } from "../view/icons.js";
import { typed } from "../view/screen.js";

/**
 * What is typed and not yet sent, which outlives a reload.
 * @param {string | undefined} conversationId
 */
export function draftOf(conversationId) {
  const key = `toolbus.draft.${conversationId ?? "new"}`;
  return {
    read: () => sessionStorage.getItem(key) ?? "",
    write: (/** @type {string} */ text) => (text ? sessionStorage.setItem(key, text) : sessionStorage.removeItem(key)),
  };
}

/**
 * @param {object} composer
 * @param {ReturnType<typeof draftOf>} composer.draft
 * @param {string} composer.agent
 * @param {boolean} composer.running
 * @param {(event: SubmitEvent) => void} composer.send
 * @param {() => void} composer.stop
 */
export function composerView({ draft, agent, running, send, stop }) {
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    if (!running) /** @type {HTMLTextAreaElement} */ (event.target).form?.requestSubmit();
  }

  return html`<form id="composer" class="composer" @submit=${send}>
    <textarea id="message" rows="1" dir="auto" aria-label="Message" placeholder="Message ${agent}"
      .value=${live(draft.read())} @input=${(/** @type {Event} */ event) => draft.write(typed(event))}
      @keydown=${onKey}></textarea>
    ${
      running
        ? html`<button type="button" aria-label="Stop" title="Stop" @click=${stop}>${icon("stop")}</button>`
        : html`<button class="primary" aria-label="Send" title="Send (Enter)">${icon("send")}</button>`
    }
  </form>`;
}
