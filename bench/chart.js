#!/usr/bin/env node
// chart.js [RESULTS [SVG]]: draws the latest comparison. Figures from different ones do not belong together.
import { readFileSync, writeFileSync } from "node:fs";
import { inBench } from "./src/paths.js";
import { refuse } from "./src/settings.js";
import { SYSTEMS } from "./src/systems/index.js";

/**
 * @typedef {{name: string, label: string, durable: boolean, result: any, y: number}} Row
 * @typedef {{title: string, note: string, phase: string, figure: string}} Panel
 */

/** @type {Panel[]} */
const PANELS = [
  { title: "Runs a second", note: "64 clients; more is better", phase: "many_clients", figure: "runs_per_s" },
  { title: "One round, median ms", note: "1 client; less is better", phase: "one_client", figure: "p50_ms" },
  { title: "25 rounds, median ms", note: "1 client; less is better", phase: "many_rounds", figure: "p50_ms" },
];
const GROUPS = [
  { title: "Durable", durable: true },
  { title: "Nothing stored", durable: false },
];
const LABEL_WIDTH = 150;
const PANEL_WIDTH = 240;
const LONGEST_BAR = 165;
const HEADER_HEIGHT = 56;
const ROW_HEIGHT = 24;
const WIDTH = LABEL_WIDTH + PANELS.length * PANEL_WIDTH;
// Middle tones on no background: an image cannot tell whether the page around it is light or dark.
const INK = "#747d89";
const ACCENT = "#2f7de1";

/**
 * @param {number} x
 * @param {number} y
 * @param {string} content
 */
const text = (x, y, content, attributes = "") => `<text x="${x}" y="${y}"${attributes}>${content}</text>`;
const BOLD = ' font-weight="600"';

/** @param {Row} row */
const isOurs = (row) => row.name.startsWith("toolbus");

/** @param {Row} row */
const emphasis = (row) => (isOurs(row) ? `${BOLD} fill="${ACCENT}"` : "");

/** @param {Row} row */
function paint(row) {
  if (isOurs(row)) return `fill="${ACCENT}"`;
  return row.durable ? 'fill-opacity="0.8"' : `fill-opacity="0.15" stroke="${INK}"`;
}

/**
 * The durable systems set the scale. A reference that would run off it is drawn with a break.
 * @param {Panel} panel
 * @param {number} x
 * @param {Row[]} rows
 */
function drawPanel({ title, note, phase, figure }, x, rows) {
  const figureOf = (/** @type {Row} */ row) => Number(row.result[phase][figure]);
  const durable = rows.filter((row) => row.durable);
  const top = 1.15 * Math.max(...(durable.length > 0 ? durable : rows).map(figureOf));
  const bars = rows.flatMap((row) => {
    const value = figureOf(row);
    const length = Math.max(1, Math.round(LONGEST_BAR * Math.min(1, value / top)));
    const y = row.y - 12;
    const outline =
      value > top
        ? `M${x} ${y}h${length - 14}l-6 15H${x}z M${x + length - 9} ${y}h9v15h-15z`
        : `M${x} ${y}h${length}v15H${x}z`;
    const number = value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 });
    return [`<path d="${outline}" ${paint(row)}/>`, text(x + length + 6, row.y, number, emphasis(row))];
  });
  return [text(x, 20, title, `${BOLD} font-size="14"`), text(x, 38, note, ' font-size="12"'), ...bars];
}

/** @param {Map<string, object>} results by system */
function draw(results) {
  /** @type {Row[]} */
  const rows = [];
  const headings = [];
  let y = HEADER_HEIGHT;
  for (const group of GROUPS) {
    const members = Object.entries(SYSTEMS).filter(
      ([name, { durable }]) => durable === group.durable && results.has(name),
    );
    if (members.length === 0) continue;
    headings.push(`<path d="M0 ${y - 6}H${WIDTH}" stroke="${INK}" stroke-opacity="0.35"/>`);
    headings.push(text(4, y + 12, group.title.toUpperCase(), `${BOLD} font-size="11"`));
    y += 10;
    for (const [name, { label, durable }] of members) {
      y += ROW_HEIGHT;
      rows.push({ name, label, durable, result: results.get(name), y });
    }
    y += ROW_HEIGHT;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" viewBox="0 0 ${WIDTH} ${y}" role="img"`,
    ` font-family="system-ui, sans-serif" font-size="13" fill="${INK}">`,
    "<title>Throughput and latency of Toolbus and other systems on the same work</title>",
    ...headings,
    ...rows.map((row) => text(4, row.y, row.label, emphasis(row))),
    ...PANELS.flatMap((panel, index) => drawPanel(panel, LABEL_WIDTH + index * PANEL_WIDTH, rows)),
    "</svg>\n",
  ].join("\n");
}

const [source = inBench("results.jsonl"), target = inBench("../docs/performance.svg")] = process.argv.slice(2);
const lines = readFileSync(source, "utf8").match(/.+/g) ?? refuse(`${source} is empty. Run bench/run first.`);
const results = lines.map((line) => JSON.parse(line));
const latest = new Map(results.filter(({ at }) => at === results.at(-1).at).map((result) => [result.system, result]));
for (const [system, { wrong }] of latest) {
  if (wrong > 0) refuse(`${system} gave ${wrong} wrong answers, so its times mean little. Measure it again.`);
}
writeFileSync(target, draw(latest));
