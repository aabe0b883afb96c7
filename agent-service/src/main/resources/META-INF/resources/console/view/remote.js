import { list } from "../api/client.js";
import { Problem } from "../api/problem.js";
import { html, nothing } from "../vendor.js";
import { problemNotice } from "./parts.js";
import { redraw } from "./screen.js";

/**
 * Something read from the API. A failed reload keeps the last value, and of overlapping loads the latest wins.
 * @template T
 */
export class Remote {
  /** @type {T | undefined} */
  value;
  /** @type {Problem | undefined} */
  problem;
  #load;
  #latest = 0;
  #loading = false;

  /** @param {() => Promise<T>} load */
  constructor(load) {
    this.#load = load;
    queueMicrotask(() => this.reload());
  }

  async reload() {
    const mine = ++this.#latest;
    this.#loading = true;
    const outcome = await this.#load().then(
      (value) => ({ value, problem: undefined }),
      (failure) => ({ problem: Problem.from(failure) }),
    );
    if (mine !== this.#latest) return;
    Object.assign(this, outcome);
    this.#loading = false;
    await redraw();
  }

  /**
   * Reloads while the tab is in view.
   * @param {number} everyMs
   * @param {AbortSignal} signal
   * @param {(value: T) => boolean} [mayChange]
   */
  poll(everyMs, signal, mayChange = () => true) {
    const timer = setInterval(() => {
      const stale = this.problem ? this.problem.passing : this.value !== undefined && mayChange(this.value);
      if (stale && !this.#loading && !document.hidden) this.reload();
    }, everyMs);
    signal.addEventListener("abort", () => clearInterval(timer));
    return this;
  }

  /** @param {(value: T) => unknown} view */
  show(view) {
    const retry = this.problem?.passing ? () => this.reload() : undefined;
    const waiting = this.problem ? nothing : html`<p class="loading" role="status">Loading…</p>`;
    return html`${problemNotice(this.problem, retry)}${this.value === undefined ? waiting : view(this.value)}`;
  }
}

/**
 * A list that grows by a page when asked.
 * @template T
 * @extends {Remote<{items: T[], more: boolean}>}
 */
export class RemoteList extends Remote {
  #shown;

  /**
   * @param {string} address
   * @param {Record<string, string>} [filters] Read at each load.
   */
  constructor(address, filters = {}) {
    const shown = { pages: 1 };
    super(() => list(address, { limit: "50", ...filters }, shown.pages));
    this.#shown = shown;
  }

  /** For when the filters have changed. */
  restart() {
    this.#shown.pages = 1;
    return this.reload();
  }

  moreButton() {
    const more = () => {
      this.#shown.pages++;
      this.reload();
    };
    return this.value?.more ? html`<button class="more" @click=${more}>Show more</button>` : nothing;
  }
}
