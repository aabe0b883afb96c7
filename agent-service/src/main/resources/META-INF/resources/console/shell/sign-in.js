import { get } from "../api/client.js";
import { Problem } from "../api/problem.js";
import { savedToken, saveToken } from "../api/token.js";
import { html } from "../vendor.js";
import { Action } from "../view/action.js";
import { problemNotice } from "../view/parts.js";
import { focusAfterDraw, showScreen } from "../view/screen.js";

/** @import { Caller } from "../api/types.js" */

/**
 * Resolves once the API has accepted a token: the saved one, or one that the person pastes.
 * @returns {Promise<Caller>}
 */
export async function signIn() {
  const attempt = new Action();
  /** @type {PromiseWithResolvers<Caller>} */
  const { promise, resolve } = Promise.withResolvers();

  /** @param {string} token */
  async function present(token) {
    if (!/^[ -~]+$/.test(token)) throw new Problem("That is not a token. Paste it again, with nothing around it.");
    saveToken(token);
    resolve(await get("/v1/me"));
  }

  const saved = savedToken();
  if (saved) await attempt.run(() => present(saved));
  if (!saved || attempt.problem) {
    const submit = attempt.submit((entered) => present(String(entered.get("token")).trim()));
    const retry = saved ? () => attempt.run(() => present(saved)) : undefined;
    showScreen(
      () => html`<main class="sign-in">
        <form class="card" @submit=${submit}>
          <img src="/console/logo.svg" alt="" width="40" height="40">
          <h1>Sign in to Toolbus</h1>
          <p>Paste your team's token, or open the link that <code>toolbus up</code> printed.</p>
          <label class="field"><span>Token</span><input name="token" type="password" autocomplete="off" required></label>
          ${problemNotice(attempt.problem, attempt.problem?.status === 401 ? undefined : retry)}
          <button class="primary" aria-busy=${attempt.busy}>Sign in</button>
        </form>
      </main>`,
    );
    focusAfterDraw("input");
  }
  return promise;
}
