import assert from "node:assert/strict";
import { test } from "node:test";
import { showJson } from "../../main/resources/META-INF/resources/console/api/json.js";
import { isAtFault, readFields } from "../../main/resources/META-INF/resources/console/forms/field.js";
import { schemaFields } from "../../main/resources/META-INF/resources/console/forms/schema-fields.js";

const read = (schema, entered) => JSON.stringify(readFields(schemaFields(schema), new Map(Object.entries(entered))));
const withProperty = (value) => ({ properties: { value } });

for (const [schema, kind, text, json] of [
  [{ type: "string" }, "text", " 12 ", '" 12 "'],
  [{ type: "integer" }, "number", "0", "0"],
  [{ type: ["number", "null"] }, "number", "-1.5", "-1.5"],
  [{ anyOf: [{ type: "string" }, { type: "null" }] }, "text", "a", '"a"'],
  [{ type: "boolean" }, "choice", "false", "false"],
  [{ enum: ["a", 1] }, "choice", "1", "1"],
  [{ type: "array", items: { type: "string" } }, "lines", "a, b\r\n\r\n{c}", '["a, b","{c}"]'],
  [{ type: "array", items: { type: "object" } }, "json", "[{}]", "[{}]"],
  [{ $ref: "#/$defs/other" }, "json", "null", "null"],
  [true, "json", "1", "1"],
]) {
  test(`${JSON.stringify(schema)} is asked for as ${kind}`, () => {
    assert.equal(schemaFields(withProperty(schema))[0].kind, kind);
    assert.equal(read(withProperty(schema), { value: text }), `{"value":${json}}`);
    assert.equal(read(withProperty(schema), { value: "" }), "{}");
  });
}

test("an optional object has inputs of its own, none of them required", () => {
  const schema = withProperty({ properties: { city: { type: "string" } }, required: ["city"] });
  assert.equal(schemaFields(schema)[0].required, false);
  assert.equal(read(schema, { "value.city": "Kraków" }), '{"value":{"city":"Kraków"}}');
});

test("a schema without properties takes an object as JSON", () => {
  assert.equal(read({ type: "object" }, { $: '{"a": 1}' }), '{"a":1}');
  assert.throws(() => read({ type: "object" }, { $: "[1]" }), { field: "$", message: /must be a JSON object/ });
});

test("a property called __proto__ is only a key", () => {
  const schema = JSON.parse('{"properties": {"__proto__": {"properties": {"admin": {"type": "boolean"}}}}}');
  assert.equal(read(schema, { "__proto__.admin": "true" }), '{"__proto__":{"admin":true}}');
  assert.equal({}.admin, undefined);
});

test("text that is no number is refused at its field", () => {
  assert.throws(() => read(withProperty({ type: "number" }), { value: "1,5" }), { field: "value", message: /'1,5'/ });
});

test("a problem belongs to the field that holds its path", () => {
  const paths = ["tools", "tools[2].output_field", "tools.x", "tools_x", "tool_choice", ""];
  assert.deepEqual(
    paths.filter((field) => isAtFault({ path: ["tools"] }, { field })),
    ["tools", "tools[2].output_field", "tools.x"],
  );
});

test("characters that reorder text are spelled out", () => {
  assert.equal(showJson("pay \u202e001"), '"pay \\u202e001"');
});
