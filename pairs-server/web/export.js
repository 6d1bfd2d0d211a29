/** @file Saves the answers as CSV or JSON, and lays out the printed report. */

/** @import {Fault, Report, Sample} from "./types.js" */
import { activeOverlay, interpret } from "./analysis.js";
import { faultOf } from "./api.js";
import { download, fill, html, onClick, part } from "./dom.js";
import { evidenceTable, reasonsFor } from "./evidence.js";
import { POSSIBLE_FROM, nested } from "./groups.js";
import { Frame, draw, wholeRange } from "./plot.js";
import { facts, mediumName } from "./sample.js";
import { onChange, state } from "./state.js";
import { isReported, notice, percent, trackRecord } from "./words.js";

/**
 * A fresh answer for every sample, so that none is saved half way through a change.
 * @param {string} explain
 * @returns {Promise<(Report | {source: string, error: Fault})[]>}
 */
async function results(explain) {
  const all = [];
  for (const sample of [...state.samples]) {
    const report = interpret(sample, { overlay: activeOverlay(), explain });
    all.push(await report.catch((error) => ({ source: sample.name, error: faultOf(error) })));
  }
  return all;
}

/**
 * A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
 * @param {string | number | null | undefined} value
 * @returns {string}
 */
function cell(value) {
  const text = typeof value === "string" ? value.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'") : `${value ?? ""}`;
  return /[",;\r\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const fileName = () => (state.samples.length === 1 ? `${state.samples[0].name.replace(/\.\w+$/, "")}-groups` : "groups");

onClick("export-json", async () => {
  const all = await results("true");
  download(`${fileName()}.json`, `${JSON.stringify(all.length === 1 ? all[0] : all, null, 2)}\n`);
});

onClick("export-csv", async () => {
  const columns = ["source", "title", "formula", "medium", "group", "probability", "reliability", "rules_version", "rules_hash", "error"];
  const rows = (await results("")).flatMap((result) => {
    if ("error" in result) return [[result.source, ...Array(columns.length - 2), result.error.message]];
    const { source, title, formula, medium, rules } = result;
    return result.groups.map(({ name, probability, reliability }) => [source, title, formula, medium, name, probability ?? "UNKNOWN", reliability, rules.version, rules.hash, ""]);
  });
  // Excel needs the byte-order mark to take the file for UTF-8.
  download(`${fileName()}.csv`, `\uFEFF${[columns, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`);
});

/**
 * @param {Sample} sample
 * @param {Report} report
 * @returns {(Element | false)[]}
 */
function printed(sample, report) {
  const { peaks, rules, groups } = report;
  const scene = { width: 820, height: 330, range: sample.zoom ?? wholeRange(peaks), absorbance: state.absorbance, shades: [] };
  const likely = nested(groups.filter(isReported), report).map(([group]) => group);
  /** @type {(title: string, items: string[]) => HTMLElement | false} */
  const list = (title, items) => items.length > 0 && html("section", {}, html("h2", {}, title), html("p", {}, items.join(", ")));
  const settings = [`Formula: ${report.formula ?? "not given"}`, `Medium: ${mediumName(report.medium)}`, new Date().toLocaleString("en-GB", { dateStyle: "long", timeStyle: "short" })];
  return [
    html("h1", {}, report.title ?? sample.name),
    html("p", {}, facts(sample)),
    html("p", {}, settings.join(" · ")),
    html("p", { class: "quiet" }, `PAIRS, rules ${rules.version} (${rules.hash})${activeOverlay() && ", with a trial overlay"}`),
    ...report.warnings.map((warning) => notice("doubt", warning)),
    draw(new Frame({ ...scene, curve: sample.picked?.curve ?? null, peaks })),
    list("Likely groups", likely.length ? likely.map(({ name, probability }) => `${name} ${percent(probability)}`) : ["none"]),
    list("Possible", groups.filter((group) => !isReported(group) && (group.probability ?? 0) >= POSSIBLE_FROM).map(({ name, probability }) => `${name} ${percent(probability)}`)),
    list("Cannot be told from this spectrum", groups.filter(({ probability }) => probability === null).map(({ name }) => name)),
    list("Peaks, cm⁻¹ (intensity from 1 to 10)", peaks.map((peak) => `${peak.position}${peak.intensity_assumed ? "" : `\u00a0(${peak.intensity}${peak.width === "broad" ? ",\u00a0broad" : ""})`}`)),
    list("Strong peaks that no likely group accounts for", (report.explanation?.unexplained_peaks ?? []).map(({ position }) => `${position}`)),
    ...likely.map((group) => {
      const reasons = reasonsFor(group.name);
      const heading = html("h2", {}, `${group.name} ${percent(group.probability)} `, html("span", { class: "quiet" }, reasons?.meaning));
      return html("section", {}, heading, reasons && evidenceTable(reasons), html("p", { class: "quiet" }, trackRecord(group)));
    }),
  ];
}

onClick("print", () => print());
addEventListener("beforeprint", () => {
  const { sample } = state;
  fill(part("report"), sample?.report && printed(sample, sample.report));
});
addEventListener("afterprint", () => fill(part("report")));

onChange(() => {
  part("export-scope").textContent = state.samples.length > 1 ? `Save all ${state.samples.length}` : "Save as";
  part("print").toggleAttribute("disabled", !state.sample?.report);
});
