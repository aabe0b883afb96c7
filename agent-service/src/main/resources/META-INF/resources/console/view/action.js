import { Problem } from "../api/problem.js";
import { redraw } from "./screen.js";

/** Something that a person sets off. It does not run twice at once, and it keeps its failure for the page to show. */
export class Action {
  busy = false;
  /** @type {Problem | undefined} */
  problem;

  /** @param {() => Promise<unknown>} work */
  async run(work) {
    if (this.busy) return;
    this.busy = true;
    this.problem = undefined;
    redraw();
    try {
      await work();
    } catch (failure) {
      this.problem = Problem.from(failure);
    }
    this.busy = false;
    await redraw();
  }

  /**
   * A form's submit handler, which leaves the keyboard in the field at fault.
   * @param {(entered: FormData) => Promise<unknown>} work
   */
  submit(work) {
    return async (/** @type {SubmitEvent} */ event) => {
      event.preventDefault();
      const form = /** @type {HTMLFormElement} */ (event.target);
      const entered = new FormData(form);
      await this.run(() => work(entered));
      const faulty = /** @type {HTMLElement | null} */ (form.querySelector("[aria-invalid=true]"));
      faulty?.focus();
      faulty?.scrollIntoView({ block: "center" });
    };
  }
}
