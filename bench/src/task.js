// The work that every system is given: what is asked, what the model does with it, and the right answer.

/** @typedef {{input: string, answer: string}} Question */

const CALLS_PER_ROUND = 2;
let nextBase = 1_000_000;

/**
 * No two questions are alike, so an answer that reaches the wrong client is wrong.
 * @param {number} rounds
 * @returns {Question}
 */
export function newQuestion(rounds) {
  const base = nextBase++;
  const results = Array.from({ length: rounds * CALLS_PER_ROUND }, (_, index) => base + index);
  return { input: `Count from ${base} for ${rounds} rounds.`, answer: answerFrom(results) };
}

/**
 * The model's next move: more sums for the calculator, or its answer.
 * @param {string} input
 * @param {number[]} results the calculator's, so far
 * @returns {{expressions: string[]} | {answer: string}}
 */
export function nextMove(input, results) {
  const [base, rounds] = input.match(/\d+/g) ?? [];
  if (results.length >= Number(rounds) * CALLS_PER_ROUND) {
    return { answer: answerFrom(results) };
  }
  return { expressions: Array.from({ length: CALLS_PER_ROUND }, (_, call) => `${base} + ${results.length + call}`) };
}

/**
 * Each result is weighted by its place, so one that is lost, repeated or out of order changes the answer.
 * @param {number[]} results
 */
function answerFrom(results) {
  return `The checksum is ${results.reduce((sum, result, index) => sum + result * (index + 1), 0)}.`;
}
