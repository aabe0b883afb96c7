import { Client } from "./client.js";
import { inBench } from "./paths.js";
import { reservePorts } from "./ports.js";

const PORT = reservePorts();
export const MODEL_URL = `http://127.0.0.1:${PORT}/v1`;

/** @returns {Promise<{open: number, peak: number}>} the requests that wait for a reply now, and the most that have */
export const modelRequests = () => new Client(MODEL_URL).send("GET", "/requests");

/** @param {number} milliseconds before each reply from now on */
export const delayReplies = (milliseconds) => new Client(MODEL_URL).send("PUT", "/delay", { milliseconds });

/**
 * The model has a process of its own, so that it does not hold up the clients' clocks.
 * @param {import("./workspace.js").Workspace} workspace
 */
export async function startModel(workspace) {
  workspace.start("model", [process.execPath, inBench("src/model-server.js"), `${PORT}`]);
  await workspace.retry(modelRequests);
}
