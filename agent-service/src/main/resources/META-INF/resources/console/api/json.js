const exact = /** @type {{rawJSON?: (text: string) => unknown}} */ (JSON);
const INVISIBLE = /[\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]/g;

/**
 * Keeps the digits of a number that a double cannot hold, so that editing a call does not change a 64-bit id in it.
 * @param {string} text
 * @returns {unknown}
 */
export function parseJson(text) {
  return JSON.parse(text, (_key, value, /** @type {{source?: string} | undefined} */ context = undefined) => {
    const digits = context?.source;
    const rounded = typeof value === "number" && digits && digits.length > 15 && String(value) !== digits;
    return rounded && exact.rawJSON ? exact.rawJSON(digits) : value;
  });
}

/**
 * Spells out characters that would hide or reorder text, so that a person approves what they see.
 * @param {unknown} value
 */
export function showJson(value, indent = 2) {
  const spell = (/** @type {string} */ found) => `\\u${found.charCodeAt(0).toString(16)}`;
  return JSON.stringify(value ?? null, null, indent).replace(INVISIBLE, spell);
}
