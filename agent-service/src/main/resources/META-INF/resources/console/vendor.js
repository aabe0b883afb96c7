// The libraries are WebJars. Their versions stand here, in pom.xml and, for their types, in package.json.
export { default as DOMPurify } from "/webjars/dompurify/3.3.3/dist/purify.es.mjs";
export { guard } from "/webjars/lit-html/3.3.2/directives/guard.js";
export { keyed } from "/webjars/lit-html/3.3.2/directives/keyed.js";
export { live } from "/webjars/lit-html/3.3.2/directives/live.js";
export { repeat } from "/webjars/lit-html/3.3.2/directives/repeat.js";
export { html, nothing, render } from "/webjars/lit-html/3.3.2/lit-html.js";
export { Marked } from "/webjars/marked/18.1.3/lib/marked.esm.js";
