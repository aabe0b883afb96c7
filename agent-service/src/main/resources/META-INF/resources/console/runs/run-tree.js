import { get, path } from "../api/client.js";

/** @import { Run } from "../api/types.js" */

const MAX_CHILDREN = 100;

/**
 * Gives a reader of a run with the runs below it. A child that has ended is read only once.
 * @param {string} id
 */
export function treeReader(id) {
  /** @type {Map<string, Run>} */
  const children = new Map();

  return async () => {
    let allowance = MAX_CHILDREN;

    /** @param {Run} parent */
    async function readBelow(parent) {
      const ids = parent.tool_calls.flatMap((call) => call.child_run_id ?? []).filter(() => allowance-- > 0);
      await Promise.all(ids.map(readChild));
    }

    /** @param {string} childId */
    async function readChild(childId) {
      const known = children.get(childId);
      // A call names its child a moment before the child exists; the next reading finds it.
      /** @type {Run | undefined} */
      const child = known?.finished_at ? known : await get(path`/v1/runs/${childId}`).catch(() => known);
      if (!child) return;
      children.set(childId, child);
      await readBelow(child);
    }

    /** @type {Run} */
    const run = await get(path`/v1/runs/${id}`);
    await readBelow(run);
    return { run, children };
  };
}
