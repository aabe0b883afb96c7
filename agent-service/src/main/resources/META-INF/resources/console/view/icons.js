import { html } from "../vendor.js";

const OUTLINES = {
  chat: "M4 5h16v11H10l-4 4v-4H4z",
  runs: "M4 6h8M9 12h8M14 18h6",
  approvals: "M4 13l2-8h12l2 8v6H4zM4 13h5l1 2.5h4l1-2.5h5",
  tools: "M9 3v5M15 3v5M6 8h12v3a6 6 0 0 1-12 0zM12 17v4",
  agents: "M5 8h14v11H5zM12 8V4M9.5 13v1M14.5 13v1M2 12v3M22 12v3",
  theme: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16v16M12 9h7M12 15h7M12 12h8",
  leave: "M10 5H5v14h5M15 8l4 4-4 4M9 12h10",
  send: "M12 19V5M6 11l6-6 6 6",
  stop: "M7 7h10v10H7z",
  add: "M12 5v14M5 12h14",
  history: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16M12 8v4l3 2",
  open: "M9 6l6 6-6 6",
};

/** @typedef {keyof typeof OUTLINES} IconName */

/** @param {IconName} name */
export const icon = (name) =>
  html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${OUTLINES[name]}></path></svg>`;
