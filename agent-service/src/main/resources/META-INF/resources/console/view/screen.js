import { render } from "../vendor.js";

/**
 * The screen is a function of state: code changes its own state and calls `redraw`.
 *
 * @typedef {object} Visit What a page is opened with.
 * @property {import("../api/types.js").Caller} caller
 * @property {string[]} params The parts of the address that the route captured.
 * @property {URLSearchParams} query
 * @property {AbortSignal} signal Aborted when the person leaves the page.
 * @property {() => void} recountApprovals
 *
 * @typedef {(visit: Visit) => () => unknown} Page
 */

/** @type {() => unknown} */
let view = () => null;
/** @type {Promise<void> | undefined} */
let drawing;

/** @param {() => unknown} next */
export function showScreen(next) {
  view = next;
  return redraw();
}

/** Draws once for all the changes of a frame, and resolves when they are in the document. */
export function redraw() {
  drawing ??= new Promise(requestAnimationFrame).then(() => {
    drawing = undefined;
    render(view(), document.body);
  });
  return drawing;
}

/** @param {string} selector */
export async function focusAfterDraw(selector) {
  await redraw();
  /** @type {HTMLElement | null} */ (document.querySelector(selector))?.focus();
}

/**
 * Keeps a page's filters in its address, so that it can be reloaded and shared.
 * @param {Record<string, string>} filters
 */
export function rememberFilters(filters) {
  const query = String(new URLSearchParams(Object.entries(filters).filter(([, value]) => value)));
  history.replaceState(null, "", location.hash.split("?")[0] + (query && `?${query}`));
}

/** @param {Event} event */
export const typed = (event) => /** @type {HTMLInputElement} */ (event.target).value;
