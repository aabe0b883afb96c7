/**
 * @param {string} name as the user writes it
 * @param {string | undefined} text
 * @param {number} fallback
 */
export function positiveInteger(name, text, fallback) {
  if (!text) return fallback;
  if (!/^[1-9]\d*$/.test(text)) refuse(`${name} is '${text}'; give a whole number above 0.`);
  return Number(text);
}

/**
 * @param {string} message
 * @returns {never}
 */
export function refuse(message) {
  console.error(message);
  process.exit(2);
}
