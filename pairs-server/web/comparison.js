/** @file The answer for the sample on show, without the overlay and with it. */

/** @import {Report, Sample} from "./types.js" */
import { interpret, settingsOf } from "./analysis.js";
import { faultOf } from "./api.js";
import { fill, html, part } from "./dom.js";
import { bar } from "./groups.js";
import { isRulesView, onChange, state } from "./state.js";
import { counted, isReported, notice, percent } from "./words.js";

let shown = "";

/**
 * The groups that changed, largest change first, and then the likely ones that did not.
 * @param {Sample} sample
 * @param {Report} before
 * @param {Report} after
 * @returns {HTMLElement[]}
 */
function table(sample, before, after) {
  const old = new Map(before.groups.map(({ name, probability }) => [name, probability]));
  const rows = after.groups.map(({ name, probability: now }) => {
    const was = old.get(name);
    return { name, was, now, isChanged: was !== now, rise: (now ?? 0) - (was ?? 0) };
  });
  const changed = rows.filter(({ isChanged }) => isChanged).sort((a, b) => Math.abs(b.rise) - Math.abs(a.rise));
  const steady = rows.filter(({ isChanged, now }) => !isChanged && isReported({ probability: now }));
  /** @type {(probability: number | null | undefined) => HTMLElement} */
  const share = (probability) =>
    html("td", {}, probability === undefined ? "new" : html("span", { class: "measure" }, bar(probability), percent(probability)));
  const body = [...changed, ...steady].map(({ name, was, now, isChanged, rise }) => {
    const points = Math.abs(rise) < 0.001 ? `slightly ${rise < 0 ? "down" : "up"}` : `${rise < 0 ? "−" : "+"}${Math.abs(rise * 100).toFixed(1)}`;
    const kind = !isChanged ? "quiet" : rise < 0 ? "against" : "for";
    return html("tr", { class: kind }, html("th", { scope: "row" }, name), share(was), share(now), html("td", { class: "effect" }, isChanged && points));
  });
  return [
    html("p", { class: "quiet" }, `${sample.name}: the overlay changes ${changed.length ? counted(changed.length, "group") : "no group"}.`),
    html("table", {}, html("thead", {}, html("tr", {}, ["Group", "Before", "After", "Points"].map((title) => html("th", {}, title)))), html("tbody", {}, body)),
  ];
}

/** @returns {Promise<HTMLElement[]>} */
async function compare() {
  const { sample, overlay } = state;
  if (!sample) return [html("p", { class: "quiet" }, html("a", { href: "#spectrum" }, "Open a spectrum"), " to see what the overlay does to its answer.")];
  if (!overlay) return [html("p", { class: "quiet" }, `Once the overlay holds rules that compile, this shows what they do to the answer for ${sample.name}.`)];
  try {
    return table(sample, await interpret(sample, { overlay: "" }), await interpret(sample, { overlay }));
  } catch (error) {
    return [notice("bad", faultOf(error).message)];
  }
}

onChange(async () => {
  const wanted = `${state.sample && settingsOf(state.sample)} ${state.overlay}`;
  if (!isRulesView() || wanted === shown) return;
  shown = wanted;
  const content = await compare();
  if (wanted === shown) fill(part("changes"), content);
});
