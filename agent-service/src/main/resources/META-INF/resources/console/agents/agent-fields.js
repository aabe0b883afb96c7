/** @import { Field } from "../forms/field.js" */

/** @type {(name: string, label: string, kind: Field["kind"], more?: Partial<Field>) => Field} */
const field = (name, label, kind, more) => ({ path: [name], label, kind, ...more });

/**
 * The editor's fields, by section. The API checks them all.
 * @param {{models: string[], isNew: boolean, mayShare: boolean}} editor
 * @returns {Record<string, Field[]>}
 */
export const agentFields = ({ models, isNew, mayShare }) => ({
  Basics: [
    ...(isNew ? [field("name", "Name", "text", { required: true })] : []),
    field("model", "Model", "choice", { choices: models, required: true }),
    field("description", "Description", "prose"),
    field("system_prompt", "System prompt", "prose", { help: "{{key}} is replaced by that key of the run's state." }),
    field("examples", "Example prompts", "lines", { help: "One to a line. A new chat offers them." }),
    ...(mayShare ? [field("shared", "Every team may run it", "flag")] : []),
  ],
  Tools: [
    field("tools", "Tools", "entries", {
      help: 'One to a line: a service, service/tool, or JSON such as {"tool": "orders/place_order", "approval": true} or {"agent": "researcher"}.',
    }),
    field("tool_choice", "Tool choice", "text", {
      placeholder: "auto",
      help: "For the first step: auto, none, required or a tool's name.",
    }),
    field("exit_conditions", "Exit conditions", "lines", {
      placeholder: "text",
      help: "One to a line: text, or a tool whose result ends the run.",
    }),
    field("tool_search", "Let the model search the tools, rather than see them all", "flag"),
    field("fail_on_tool_error", "Fail the run when a tool fails", "flag"),
  ],
  Limits: [
    field("max_steps", "Steps", "number", { placeholder: "25" }),
    field("max_repeated_steps", "Identical steps in a row", "number", { placeholder: "5" }),
    field("max_total_tokens", "Total tokens", "number", { placeholder: "No limit" }),
    field("max_cost", "Cost", "number", { placeholder: "No limit" }),
    field("timeout_ms", "Timeout in milliseconds", "number", { placeholder: "No limit" }),
  ],
  Advanced: [
    field("parameters", "Model parameters", "json", { placeholder: '{"temperature": 0.2}' }),
    field("output_schema", "Output schema", "json", { placeholder: '{"type": "object"}' }),
    field("state_schema", "State schema", "json", { placeholder: '{"cart": {"type": "array"}}' }),
  ],
});
