/**
 * Splits server-sent events as their text arrives. EventSource is of no use here: it cannot send a bearer token.
 * @returns {(text: string) => {id?: string, event: string, data: string}[]}
 */
export function eventSplitter() {
  let unfinished = "";
  return (text) => {
    const blocks = (unfinished + text).split("\n\n");
    unfinished = blocks.pop() ?? "";
    return blocks
      .map((block) => Object.fromEntries(block.split("\n").map(nameAndValue)))
      .filter((fields) => "data" in fields)
      .map(({ id, event, data }) => ({ id, event, data }));
  };
}

/** @param {string} line */
function nameAndValue(line) {
  const colon = line.indexOf(":");
  return [line.slice(0, colon), line.slice(colon + 1).trimStart()];
}
