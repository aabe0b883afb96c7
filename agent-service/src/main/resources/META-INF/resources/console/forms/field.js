import { parseJson, showJson } from "../api/json.js";
import { Problem } from "../api/problem.js";

/**
 * One input of a form, and how its text stands for JSON. An empty input leaves its value out.
 *
 * @typedef {object} Field
 * @property {string[]} path Where its value goes. Empty for the whole of the object.
 * @property {string} label
 * @property {"text" | "prose" | "number" | "flag" | "choice" | "lines" | "entries" | "json"} kind
 *     `lines` is a list of strings, one to a line; in `entries` a line may also be a JSON object.
 * @property {unknown[]} [choices]
 * @property {string} [help]
 * @property {string} [placeholder]
 * @property {boolean} [required]
 */

/** @import { JsonObject } from "../api/types.js" */

/** @param {Field} field */
export const nameOf = (field) => field.path.join(".") || "$";

/**
 * Whether a problem is with this field's value or something inside it.
 * @param {Field} field
 * @param {Problem | undefined} problem
 */
export const isAtFault = (field, problem) =>
  problem !== undefined && [".", "["].some((next) => `${problem.field}.`.startsWith(nameOf(field) + next));

/**
 * @param {Field} field
 * @param {unknown} value
 */
export function toText({ kind }, value) {
  if (value === undefined || value === null) return "";
  if (kind === "flag") return value ? "true" : "";
  const line = (/** @type {unknown} */ item) => (typeof item === "string" ? item : showJson(item, 0));
  if (kind === "lines" || kind === "entries") return /** @type {unknown[]} */ (value).map(line).join("\n");
  if (kind === "json") return showJson(value).replace(/^\{\}$/, "");
  return kind === "choice" ? showJson(value, 0) : line(value);
}

/**
 * Builds the object that a form stands for, or throws a {@link Problem} that names the field.
 * @param {Field[]} fields
 * @param {FormData} entered
 */
export function readFields(fields, entered) {
  /** @type {JsonObject} */
  const whole = Object.create(null);
  for (const field of fields) {
    const text = String(entered.get(nameOf(field)) ?? "").replaceAll("\r\n", "\n");
    if (!text.trim()) continue;
    const value = fromText(field, text);
    const last = field.path.at(-1);
    if (last === undefined) Object.assign(whole, asObject(field, value));
    else field.path.slice(0, -1).reduce(childOf, whole)[last] = value;
  }
  return whole;
}

/**
 * Keys come from other teams' schemas, so the objects have no prototype for `__proto__` to reach.
 * @param {JsonObject} parent
 * @param {string} key
 */
function childOf(parent, key) {
  parent[key] ??= Object.create(null);
  return /** @type {JsonObject} */ (parent[key]);
}

/**
 * @param {Field} field
 * @param {unknown} value
 */
function asObject(field, value) {
  if (value?.constructor === Object) return value;
  throw new Problem(`${field.label} must be a JSON object, such as {"name": "value"}.`, { field: nameOf(field) });
}

/**
 * @param {Field} field
 * @param {string} text
 */
function fromText(field, text) {
  const parse = (/** @type {string} */ source) => {
    try {
      return parseJson(source);
    } catch (failure) {
      const fault =
        field.kind === "number"
          ? `'${source}' is not a number, such as 12 or 0.5`
          : `Not valid JSON: ${/** @type {Error} */ (failure).message}`;
      throw new Problem(`${fault}.`, { field: nameOf(field) });
    }
  };
  if (field.kind === "text" || field.kind === "prose") return text;
  if (field.kind !== "lines" && field.kind !== "entries") return parse(text);
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .map((line) => (field.kind === "entries" && line.startsWith("{") ? parse(line) : line));
}
