import { showJson } from "../api/json.js";

/** @import { Schema } from "../api/types.js" */
/** @import { Field } from "./field.js" */

const MAX_DEPTH = 3;

/** @type {Field} */
export const WHOLE_ARGUMENTS = { path: [], label: "Arguments", kind: "json" };

/**
 * The form for a tool's parameters. What no plain input can hold is asked for as JSON.
 * @param {Schema} parameters
 * @returns {Field[]}
 */
export function schemaFields(parameters) {
  if (hasProperties(parameters)) return propertyFields(parameters, [], true);
  return parameters.additionalProperties === false ? [] : [{ ...WHOLE_ARGUMENTS, placeholder: "{}" }];
}

/** @param {Schema} schema */
const hasProperties = (schema) => Object.keys(schema.properties ?? {}).length > 0;

/**
 * @param {Schema} parent
 * @param {string[]} parentPath
 * @param {boolean} parentRequired
 * @returns {Field[]}
 */
function propertyFields(parent, parentPath, parentRequired) {
  return Object.entries(parent.properties ?? {}).flatMap(([name, written]) => {
    const schema = withoutNull(written);
    const path = [...parentPath, name];
    const required = parentRequired && (parent.required?.includes(name) ?? false);
    if (hasProperties(schema) && path.length < MAX_DEPTH) return propertyFields(schema, path, required);
    const input = inputFor(schema);
    const fallback =
      (schema.default ?? null) === null ? {} : { placeholder: `Default: ${showJson(schema.default, 0)}` };
    return [{ path, label: path.join("."), required, help: schema.description, ...input, ...fallback }];
  });
}

/**
 * An optional value is often written as a choice between its type and null.
 * @param {Schema} schema
 * @returns {Schema}
 */
function withoutNull(schema) {
  const options = schema.anyOf?.filter((option) => option.type !== "null");
  if (options?.length === 1) return { ...options[0], ...schema };
  const types = [schema.type].flat().filter((type) => type !== "null");
  return types.length === 1 ? { ...schema, type: types[0] } : schema;
}

/**
 * @param {Schema} schema
 * @returns {Pick<Field, "kind" | "choices" | "placeholder">}
 */
function inputFor(schema) {
  if (schema.enum) return { kind: "choice", choices: schema.enum };
  if (schema.type === "boolean") return { kind: "choice", choices: [true, false] };
  if (schema.type === "string") return { kind: "text", placeholder: schema.format };
  if (schema.type === "integer" || schema.type === "number") return { kind: "number", placeholder: schema.type };
  if (schema.type === "array" && schema.items?.type === "string")
    return { kind: "lines", placeholder: "One to a line" };
  return { kind: "json", placeholder: `JSON: ${JSON.stringify(outline(schema, MAX_DEPTH))}` };
}

/**
 * @param {Schema} schema
 * @param {number} depth
 * @returns {unknown}
 */
function outline(schema, depth) {
  if (depth === 0) return "…";
  if (schema.type === "array") return [outline(schema.items ?? {}, depth - 1)];
  if (schema.type === "integer" || schema.type === "number") return 0;
  if (schema.type !== "object") return schema.type === "boolean" ? false : "…";
  const properties = Object.entries(schema.properties ?? {});
  return Object.fromEntries(properties.map(([name, property]) => [name, outline(property, depth - 1)]));
}
