import { redraw } from "../view/screen.js";

const NEAR_END_PX = 40;

/** Keeps the end of a growing element in view, unless the reader has scrolled up. */
export class EndKeeper {
  #selector;
  #following = true;
  #top = 0;

  /** @param {string} selector */
  constructor(selector) {
    this.#selector = selector;
  }

  noteScroll() {
    const element = document.querySelector(this.#selector);
    if (!element) return;
    const nearEnd = element.scrollHeight - element.scrollTop - element.clientHeight < NEAR_END_PX;
    this.#following = nearEnd || (this.#following && element.scrollTop >= this.#top);
    this.#top = element.scrollTop;
  }

  async redraw() {
    await redraw();
    const element = document.querySelector(this.#selector);
    if (element && this.#following) element.scrollTop = element.scrollHeight;
  }

  jumpToEnd() {
    this.#following = true;
    this.redraw();
  }
}
