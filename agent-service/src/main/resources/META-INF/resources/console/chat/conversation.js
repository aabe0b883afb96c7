import { get, list, path, send } from "../api/client.js";
import { followRun } from "../api/events.js";
import { Problem } from "../api/problem.js";
import { Transcript } from "./transcript.js";

/** @import { JsonObject, Run, RunSummary } from "../api/types.js" */

const TURNS_AT_ONCE = "20";
const DECISION_CHECK_MS = 2000;

/** A conversation's turns, kept current. The server holds all of it, so a reload only reads it again. */
export class Conversation {
  /** @type {Transcript[]} */
  turns = [];
  hasEarlier = false;
  /** @type {RunSummary | undefined} */
  latest;
  /** @type {Problem | undefined} */
  problem;
  #pages = 0;
  #unsent = { body: "", key: "" };
  #signal;
  #changed;

  /**
   * @param {string | undefined} id None until the first message is sent.
   * @param {AbortSignal} signal
   * @param {(eventType: string) => void} changed
   */
  constructor(id, signal, changed) {
    this.id = id;
    this.#signal = signal;
    this.#changed = changed;
    const timer = setInterval(() => document.hidden || this.checkDecisions(), DECISION_CHECK_MS);
    signal.addEventListener("abort", () => clearInterval(timer));
  }

  get openTurn() {
    return this.turns.find((turn) => !turn.ended);
  }

  /** Reads the latest turns, and on each further call some earlier ones. */
  async readMore() {
    /** @type {{items: RunSummary[], more: boolean}} */
    const runs = await list("/v1/runs", { conversation_id: this.id ?? "", limit: TURNS_AT_ONCE }, ++this.#pages);
    if (!runs.items.length)
      throw new Problem("There is no such conversation. It may have been deleted.", { status: 404 });
    this.latest = runs.items[0];
    this.hasEarlier = runs.more;
    this.turns = runs.items
      .map((run) => this.turns.find((turn) => turn.runId === run.id) ?? this.#follow(run))
      .reverse();
  }

  /**
   * Sending the same again after a failure cannot start a second run.
   * @param {JsonObject} request
   */
  async say(request) {
    const body = { user: this.turns.at(-1)?.ended?.user, ...request, conversation_id: this.id, background: true };
    if (this.#unsent.body !== JSON.stringify(body)) {
      this.#unsent = { body: JSON.stringify(body), key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
    }
    /** @type {Run} */
    const run = await send("POST", "/v1/runs", { body, headers: { "Idempotency-Key": this.#unsent.key } });
    this.#unsent = { body: "", key: "" };
    this.id = run.conversation_id;
    this.latest = run;
    this.turns.push(this.#follow(run));
  }

  async stop() {
    if (this.openTurn) await send("POST", path`/v1/runs/${this.openTurn.runId}/cancel`);
  }

  /** Finds decisions that were made here or anywhere else. A failed check is left to the next. */
  async checkDecisions() {
    const turn = this.openTurn;
    if (!turn?.awaitsDecision) return;
    const known = turn.parts.length;
    /** @type {Run | undefined} */
    const run = await get(path`/v1/runs/${turn.runId}`).catch(() => undefined);
    // A reading from before a call arrived would make that call look decided.
    if (!run || turn.parts.length !== known) return;
    turn.catchUp(run);
    this.#changed("decided");
  }

  /** @param {RunSummary} run */
  #follow(run) {
    const turn = new Transcript(run.id, run.input);
    followRun(run.id, this.#signal, (event) => {
      turn.take(event);
      this.#changed(event.type);
    }).catch((failure) => {
      this.problem = Problem.from(failure);
      this.#changed("failed");
    });
    return turn;
  }
}
