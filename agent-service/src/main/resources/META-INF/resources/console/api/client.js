import { parseJson } from "./json.js";
import { Problem } from "./problem.js";
import { savedToken, signOut } from "./token.js";

/** @typedef {{body?: unknown, headers?: Record<string, string>, signal?: AbortSignal}} Options */

/**
 * A tag for addresses that encodes every value put into them.
 * @param {TemplateStringsArray} parts
 * @param {...(string | number)} values
 */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

/**
 * Gives a successful response, or throws a {@link Problem}.
 * @param {string} method
 * @param {string} address
 * @param {Options} [options]
 */
export async function request(method, address, { body, headers, signal } = {}) {
  const response = await fetch(address, {
    method,
    signal,
    cache: "no-store",
    headers: { Authorization: `Bearer ${savedToken()}`, "Content-Type": "application/json", ...headers },
    body: body === undefined ? undefined : JSON.stringify(body),
  }).catch(() => {
    throw new Problem("Toolbus does not answer. Check that it is running and that you are online.");
  });
  if (response.ok) return response;
  if (response.status === 401) signOut();
  const { detail, field } = await response.json().catch(() => ({}));
  throw new Problem(detail ?? `Toolbus answered ${response.status}. Try again.`, { status: response.status, field });
}

/**
 * @template T
 * @param {string} method
 * @param {string} address
 * @param {Options} [options]
 * @returns {Promise<T>}
 */
export async function send(method, address, options) {
  const response = await request(method, address, options);
  return /** @type {T} */ (parseJson(await response.text()));
}

/**
 * @template T
 * @param {string} address
 * @returns {Promise<T>}
 */
export const get = (address) => send("GET", address);

/**
 * Reads a list's first pages, or all of them. Empty filters are left out.
 * @template T
 * @param {string} address
 * @param {Record<string, string>} [filters]
 * @returns {Promise<{items: T[], more: boolean}>}
 */
export async function list(address, filters = {}, pages = Number.POSITIVE_INFINITY) {
  const query = new URLSearchParams(Object.entries({ limit: "1000", ...filters }).filter(([, value]) => value));
  /** @type {T[]} */
  const items = [];
  for (let read = 0; read < pages; read++) {
    /** @type {{items: T[], next_cursor: string | null}} */
    const page = await get(`${address}?${query}`);
    items.push(...page.items);
    if (!page.next_cursor) return { items, more: false };
    query.set("cursor", page.next_cursor);
  }
  return { items, more: true };
}
