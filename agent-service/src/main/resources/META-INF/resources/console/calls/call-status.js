/** @import { ToolCall } from "../api/types.js" */

/** @param {ToolCall} call */
export const isOpen = (call) => call.status === "pending" || call.status === "awaiting_approval";

/**
 * A call of an agent that has started waits for its child's calls, which are listed and decided by themselves.
 * @param {ToolCall} call
 */
export const needsDecision = (call) => call.status === "awaiting_approval" && !call.child_run_id;
