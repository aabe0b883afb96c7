import { get, path, request, send } from "../api/client.js";
import { Problem } from "../api/problem.js";
import { readFields, toText } from "../forms/field.js";

/** @import { Agent, JsonObject } from "../api/types.js" */
/** @import { Field } from "../forms/field.js" */

/** @param {{team: string, name: string}} agent */
const addressOf = ({ team, name }) => path`/v1/agents/${name}?team=${team}`;

/**
 * @param {{team: string, name: string}} agent
 * @returns {Promise<Agent & JsonObject>}
 */
export const readAgent = (agent) => get(addressOf(agent));

/** @param {Agent} agent */
export const deleteAgent = (agent) => request("DELETE", addressOf(agent));

/**
 * Writes only the edited fields over the stored agent, so that neither what the form cannot show nor a colleague's
 * change to another field is lost.
 * @param {Agent & JsonObject} shown
 * @param {Field[]} fields
 * @param {FormData} entered
 * @returns {Promise<Agent & JsonObject>}
 */
export async function updateAgent(shown, fields, entered) {
  const values = readFields(fields, entered);
  const edited = fields.flatMap((field) => {
    const name = field.path.join();
    return toText(field, values[name]) === toText(field, shown[name]) ? [] : [[name, values[name]]];
  });
  return send("PUT", addressOf(shown), { body: { ...(await readAgent(shown)), ...Object.fromEntries(edited) } });
}

/**
 * The API's PUT would replace an agent of the same name, which is not what "new" means.
 * @param {string} team
 * @param {JsonObject} definition
 * @returns {Promise<Agent>}
 */
export async function createAgent(team, definition) {
  const name = String(definition.name ?? "").trim();
  if (!/^[\w-][\w.-]*$/.test(name)) {
    throw new Problem(`'${name}' cannot be a name. Use lower-case letters, digits and '-'.`, { field: "name" });
  }
  const existing = await readAgent({ team, name }).catch((failure) => {
    if (Problem.from(failure).passing) throw failure;
  });
  if (existing?.team === team) {
    throw new Problem(`There is already an agent '${name}'. Choose another name, or edit that one.`, { field: "name" });
  }
  return send("PUT", addressOf({ team, name }), { body: definition });
}
