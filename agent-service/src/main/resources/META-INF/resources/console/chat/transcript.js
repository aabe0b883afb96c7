import { isOpen, needsDecision } from "../calls/call-status.js";

/** @import { Message, Run, RunEvent, ToolCall } from "../api/types.js" */

/** What one run has said and done so far, folded from its events. */
export class Transcript {
  /**
   * The model's texts and calls, in order.
   * @type {(string | ToolCall)[]}
   */
  parts = [];
  /** The text of the step in progress. */
  draft = "";
  /** The tool for which the model is writing a call. */
  preparing = "";
  disconnected = false;
  /** @type {Run | undefined} */
  ended;
  /**
   * The ids of the last step's calls, in the model's order. A call that is refused is reported ahead of the others.
   * @type {string[]}
   */
  #order = [];

  /**
   * @param {string} runId
   * @param {string} input
   */
  constructor(runId, input) {
    this.runId = runId;
    this.input = input;
  }

  get calls() {
    return this.parts.filter((part) => typeof part !== "string");
  }

  get awaitsDecision() {
    return this.calls.some(needsDecision);
  }

  /** @param {RunEvent} event */
  take({ type, data }) {
    switch (type) {
      case "connected":
        // A new connection brings the step in progress from its start.
        this.disconnected = false;
        return this.#dropDraft();
      case "disconnected":
        this.disconnected = true;
        return;
      case "step.restarted":
        return this.#dropDraft();
      case "text.delta":
        this.draft += /** @type {{text: string}} */ (data).text;
        return;
      case "tool_call.delta":
        this.preparing = /** @type {{name: string}} */ (data).name || this.preparing;
        return;
      case "message":
        return this.#hear(/** @type {Message} */ (data));
      case "tool_call.started":
      case "tool_call.finished":
      case "approval.requested":
        return this.#note(/** @type {ToolCall} */ (data));
      case "run.finished":
        this.ended = /** @type {Run} */ (data);
        this.input = this.ended.input;
        this.#dropDraft();
        return this.catchUp(this.ended);
    }
  }

  /**
   * No event tells of a decision, so that is read from the run. A child's call leaves the list once it is decided.
   * @param {Run} run
   */
  catchUp(run) {
    const listed = new Map(run.tool_calls.map((call) => [call.id, call]));
    this.parts = this.parts
      .filter((part) => typeof part === "string" || part.run_id === this.runId || listed.has(part.id))
      .map((part) => (typeof part === "string" ? part : further(part, listed.get(part.id) ?? part)));
  }

  /** @param {Message} message */
  #hear({ role, content, tool_calls = [] }) {
    if (role === "user") this.input = content ?? "";
    if (role !== "assistant") return;
    this.#dropDraft();
    this.#order = tool_calls.map(({ id }) => id);
    if (content?.trim()) this.parts.push(content);
  }

  /** @param {ToolCall} call */
  #note(call) {
    const known = this.calls.find(({ id }) => id === call.id);
    const place = this.#order.indexOf(call.id);
    const next = place < 0 ? undefined : this.calls.find(({ id }) => this.#order.indexOf(id) > place);
    if (known) this.parts[this.parts.indexOf(known)] = further(known, call);
    else this.parts.splice(next ? this.parts.indexOf(next) : this.parts.length, 0, call);
  }

  #dropDraft() {
    this.draft = "";
    this.preparing = "";
  }
}

/**
 * Events and readings of the run overtake each other, and a call that has ended must stay so.
 * @param {ToolCall} known
 * @param {ToolCall} reported
 */
const further = (known, reported) => (isOpen(reported) && !isOpen(known) ? known : reported);
