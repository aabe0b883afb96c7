export const CALCULATOR = {
  name: "calculator",
  description: "Adds whole numbers.",
  parameters: {
    type: /** @type {const} */ ("object"),
    properties: { expression: { type: /** @type {const} */ ("string") } },
    required: ["expression"],
  },
};

/** @param {{expression: string}} args */
export async function calculate({ expression }) {
  let result = 0;
  for (const term of expression.split("+")) result += Number(term);
  return JSON.stringify({ result });
}
