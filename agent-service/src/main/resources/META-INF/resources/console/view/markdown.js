import { DOMPurify, guard, html, Marked } from "../vendor.js";

const MAX_PARSED_LENGTH = 100_000;

const parser = new Marked({
  breaks: true,
  tokenizer: {
    // HTML in the text stays text, but for the line breaks that models put into table cells.
    html: () => undefined,
    tag: (source) => (/^<br ?\/?>/.test(source) ? false : undefined),
  },
  renderer: {
    // Loading an image would tell its host whatever the model put into the address.
    image({ raw, href, text }) {
      const label = text || href;
      return this.link({ type: "link", raw, href, text: label, tokens: [{ type: "text", raw, text: label }] });
    },
    checkbox: ({ checked }) => (checked ? "☑ " : "☐ "),
  },
});

const TAGS = "a blockquote br code del em h1 h2 h3 h4 h5 h6 hr li ol p pre strong table tbody td th thead tr ul";

/** @param {string} text */
function toNodes(text) {
  const nodes = DOMPurify.sanitize(parser.parse(text, { async: false }), {
    ALLOWED_TAGS: TAGS.split(" "),
    ALLOWED_ATTR: ["href", "align", "start"],
    ADD_URI_SAFE_ATTR: ["align", "start"],
    ALLOWED_URI_REGEXP: /^(?:https?:\/\/|mailto:)/i,
    RETURN_DOM_FRAGMENT: true,
  });
  for (const link of nodes.querySelectorAll("a")) {
    if (link.href) Object.assign(link, { target: "_blank", rel: "noopener noreferrer", title: link.href });
    else link.replaceWith(...link.childNodes);
  }
  return nodes;
}

/** @param {string} text */
function formatted(text) {
  const plain = html`<p class="verbatim">${text}</p>`;
  try {
    return text.length > MAX_PARSED_LENGTH ? plain : toNodes(text);
  } catch {
    // The parser runs out of stack on thousands of nested quotes or lists.
    return plain;
  }
}

/**
 * The only place where someone else's text becomes elements.
 * @param {string} text
 */
export const markdown = (text) => html`<div class="markdown" dir="auto">${guard([text], () => formatted(text))}</div>`;
