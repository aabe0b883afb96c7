import { get, list, path } from "../api/client.js";
import { html, nothing } from "../vendor.js";
import { count, duration, words } from "../view/format.js";
import { backLink, figureRow, jsonBlock, pageHeader, timeAgo } from "../view/parts.js";
import { Remote } from "../view/remote.js";
import { liveness, traffic } from "./health.js";
import { trial } from "./trial.js";

/** @import { Release, Tool } from "../api/types.js" */

/** @type {import("../view/screen.js").Page} */
export function toolPage(visit) {
  const [service = "", name = ""] = visit.params;
  const tool = new Remote(() => /** @type {Promise<Tool>} */ (get(path`/v1/services/${service}/tools/${name}`)));
  tool.poll(5000, visit.signal);
  /** @type {Remote<{items: Release[]}>} */
  const releases = new Remote(() => list(path`/v1/services/${service}/releases`, { limit: "100" }, 1));
  const tryIt = trial(visit, () => tool.reload());

  /** @param {Tool} found */
  const view = (found) =>
    html`${pageHeader(html`<span class="call-name"><span>${service}/</span>${name}</span> ${liveness(found)}`, found.description)}
      ${figures(found)}
      <div class="columns">
        ${visit.caller.role === "worker" ? nothing : html`<section><h2>Try it</h2>${tryIt(found)}</section>`}
        <div>
          <section><h2>Behaviour</h2>${behaviour(found)}</section>
          <section><h2>Versions</h2>${releases.show(({ items }) => versions(found, items))}</section>
          <section><h2>Parameters</h2>${jsonBlock(found.parameters)}</section>
        </div>
      </div>`;

  return () => html`<div class="page">${backLink("Tools", "#/tools")}${tool.show(view)}</div>`;
}

/** @param {Tool} tool */
function figures(tool) {
  const { calls, errors, latency } = traffic(tool);
  return figureRow({
    Owner: tool.team,
    Version: tool.version,
    Instances: count(tool.instances),
    "Calls in 7 days": calls,
    "Error rate": errors,
    "Mean latency": latency,
  });
}

/** @param {Tool} tool */
const behaviour = (tool) =>
  html`<dl class="facts">
    <div><dt>Effect</dt><dd>${words(tool.effect)}</dd></div>
    <div><dt>Needs approval</dt><dd>${tool.approval ? "Yes" : "No"}</dd></div>
    <div><dt>Timeout</dt><dd>${duration(tool.timeout_ms)}</dd></div>
    <div><dt>Last heartbeat</dt><dd>${tool.last_seen ? timeAgo(tool.last_seen) : "None"}</dd></div>
  </dl>`;

/**
 * Each version with the release that brought it.
 * @param {Tool} tool
 * @param {Release[]} newestFirst
 */
function versions(tool, newestFirst) {
  const firstRelease = new Map(
    newestFirst.flatMap((release) =>
      release.tools.filter(({ name }) => name === tool.name).map(({ version }) => [version, release]),
    ),
  );
  return html`<dl class="facts">
    ${[...firstRelease].map(
      ([version, release]) => html`<div>
        <dt>Version ${version}${version === tool.version ? " (current)" : ""}</dt>
        <dd title="By ${release.created_by}">Release ${release.number} · ${timeAgo(release.created_at)}</dd>
      </div>`,
    )}
  </dl>`;
}
