/**
 * The API's replies, as far as the console reads them.
 *
 * @typedef {Record<string, unknown>} JsonObject
 * @typedef {{team: string, role: "admin" | "owner" | "runner" | "worker"}} Caller
 * @typedef {{name: string, model: string}} Model
 * @typedef {{id: string, agent: string, team: string, title: string, created_at: string}} Conversation
 * @typedef {{number: number, tools: {name: string, version: number}[], created_by: string, created_at: string}} Release
 * @typedef {{input_tokens: number, output_tokens: number, cost: number | null}} Spent
 * @typedef {Spent & {model_ms: number, tool_ms: number, total_ms: number}} Usage
 * @typedef {{role: string, content: string | null, tool_calls?: {id: string}[]}} Message
 * @typedef {{id?: string, type: string, data: unknown}} RunEvent
 */

/**
 * One request to a model.
 *
 * @typedef {object} Attempt
 * @property {number} step
 * @property {string} model
 * @property {string} status
 * @property {string} started_at
 * @property {string | null} finished_at
 * @property {string | null} error
 *
 * @typedef {Attempt & Spent} ModelStep
 */

/**
 * @typedef {object} RunSummary
 * @property {string} id
 * @property {string} conversation_id
 * @property {string} agent Empty for a direct call.
 * @property {string} team
 * @property {string} status
 * @property {string} input
 * @property {string} created_at
 * @property {string | null} finished_at
 */

/**
 * @typedef {object} RunDetails
 * @property {string | null} output
 * @property {unknown} result
 * @property {number} steps
 * @property {string | null} exit_reason
 * @property {string | null} error
 * @property {string | null} user
 * @property {string | null} parent_run_id
 * @property {JsonObject} state
 * @property {ToolCall[]} tool_calls
 * @property {ModelStep[]} model_steps
 * @property {Usage} usage
 *
 * @typedef {RunSummary & RunDetails} Run
 */

/**
 * @typedef {object} ToolCall
 * @property {string} id
 * @property {string} run_id Differs from the run that lists it for a child's call that awaits approval.
 * @property {number} step
 * @property {string | null} service
 * @property {string} name
 * @property {JsonObject} arguments
 * @property {string} status
 * @property {unknown} output
 * @property {string | null} error
 * @property {string | null} started_at
 * @property {string | null} finished_at
 * @property {string} [child_run_id]
 * @property {string} [decided_by]
 */

/**
 * @typedef {object} Tool
 * @property {string} service
 * @property {string} name
 * @property {string} description
 * @property {number} version
 * @property {string} team
 * @property {Schema} parameters
 * @property {string} effect
 * @property {number} timeout_ms
 * @property {boolean} approval
 * @property {boolean} live
 * @property {number} instances
 * @property {string | null} last_seen
 * @property {{calls: number, error_rate: number, mean_ms: number}} stats
 */

/**
 * @typedef {object} Schema
 * @property {string | string[]} [type]
 * @property {string} [description]
 * @property {string} [format]
 * @property {unknown} [default]
 * @property {unknown[]} [enum]
 * @property {Schema[]} [anyOf]
 * @property {Schema} [items]
 * @property {Record<string, Schema>} [properties]
 * @property {string[]} [required]
 * @property {unknown} [additionalProperties]
 */

/**
 * @typedef {object} Agent
 * @property {string} name
 * @property {string} team
 * @property {string} model
 * @property {string} description
 * @property {(string | {tool?: string, agent?: string})[]} tools
 * @property {string[]} examples
 * @property {boolean} shared
 * @property {string[]} problems
 */

export {};
