/** @file The evidence for and against the chosen group, or what the chosen peak speaks for. */

/** @import {Evidence, Note, Reasons, Shade} from "./types.js" */
import { button, fill, html, part } from "./dom.js";
import { choosePeak, chosenPeak } from "./peaks.js";
import { change, onChange, state } from "./state.js";
import { counted, isReported, percent, signed, trackRecord, typeset } from "./words.js";

/** @typedef {Note & {stance: string, effect?: string, learned?: boolean}} Line */

const allReasons = () => state.sample?.report?.explanation?.groups ?? [];

/** @type {(name: string | undefined) => Reasons | undefined} */
export const reasonsFor = (name) => allReasons().find((reasons) => reasons.name === name);

/** @type {(reasons: Reasons) => number} */
const rise = ({ probability, start }) => (probability ?? 0) - start;

/** The group that the user chose, or else the likely one that this spectrum raised most. */
export const chosenGroup = () =>
  (reasonsFor(state.group) ?? allReasons().filter(isReported).sort((a, b) => rise(b) - rise(a))[0] ?? allReasons()[0])?.name;

/**
 * All that is said of a group, in the order shown.
 * @param {Reasons} reasons
 * @returns {Line[]}
 */
function lines({ evidence, missing, hidden_by }) {
  const wanting = missing.filter(({ text }) => evidence.every((piece) => piece.text !== text));
  return [...evidence, ...wanting.map((note) => ({ ...note, stance: "missing" })), ...(hidden_by ? [{ ...hidden_by, stance: "hidden" }] : [])];
}

/**
 * The ranges to shade. Those of learned rules are many and overlap, so they show only where nothing else would.
 * @returns {Shade[]}
 */
export function shades() {
  const reasons = state.peak ? undefined : reasonsFor(chosenGroup());
  const all = state.pointedAt ? [state.pointedAt] : reasons ? lines(reasons) : [];
  const textbook = all.filter((line) => !("learned" in line && line.learned) && line.bands.length);
  return (textbook.length ? textbook : all).flatMap(({ bands, stance }) => bands.map((band) => ({ ...band, stance })));
}

/** @param {Line | undefined} line */
function pointAt(line) {
  state.pointedAt = line;
  part("plot").dispatchEvent(new Event("repaint"));
}

/**
 * @param {Line} line
 * @param {string} key
 * @param {HTMLElement} [subject] the group that it is about, where rows differ in that
 * @returns {HTMLElement}
 */
function row(line, key, subject) {
  const { stance, effect, text, file, line: number, learned } = line;
  const read = () => {
    change({ place: { file, line: number }, pointedAt: undefined });
    location.hash = "#rules";
  };
  const [enter, leave] = [() => pointAt(line), () => pointAt(undefined)];
  return html(
    "tr",
    { class: stance, pointerenter: enter, pointerleave: leave, focusin: enter, focusout: leave },
    html("td", { class: "stance" }, stance),
    html("td", { class: "effect" }, signed(effect ?? "")),
    html("td", { class: "finding" }, subject, subject && " ", typeset(text), learned && " ", learned && html("span", { class: "tag" }, "learned")),
    html("td", { class: "rule" }, button(`rule ${key}`, read, { class: "link", title: `Read this rule in ${file}` }, `${file.split(/[\\/]/).pop()}:${number}`)),
  );
}

/**
 * @param {Reasons} reasons
 * @returns {HTMLElement}
 */
export function evidenceTable(reasons) {
  const { small_effects: small, start, name } = reasons;
  /** @type {(stance: string, effect: string, text: string) => HTMLElement} */
  const plain = (stance, effect, text) =>
    html("tr", { class: stance }, html("td", { class: "stance" }, stance), html("td", { class: "effect" }, effect), html("td", { class: "finding quiet", colspan: 2 }, text));
  const rows = lines(reasons).map((line, at) => row(line, `${name} ${at}`));
  if (small) rows.splice(reasons.evidence.length, 0, plain(small.stance, signed(small.effect), counted(small.count, "other effect") + (small.count > 1 ? " together" : "")));
  if (start > 0) rows.push(plain("start", percent(start), "before any evidence"));
  return rows.length ? html("table", { class: "evidence" }, html("tbody", {}, rows)) : html("p", { class: "quiet" }, "No rule spoke for it.");
}

/**
 * @param {Reasons} reasons
 * @returns {(HTMLElement | false)[]}
 */
function aboutGroup(reasons) {
  const { name, meaning, probability } = reasons;
  const report = state.sample?.report;
  const group = report?.groups.find((it) => it.name === name);
  const odds = reasons.evidence.some(({ effect }) => effect.startsWith("x")) ? "×2 means that a finding doubles the odds. " : "";
  const strays = (report?.explanation?.unexplained_peaks ?? []).flatMap(({ position }) => [
    " ",
    button(`stray ${position}`, () => choosePeak(position), { class: "link" }, `${position}`),
  ]);
  return [
    html("header", {}, html("h2", {}, name), html("span", { class: "quiet meaning" }, meaning), html("b", { class: isReported(reasons) ? "verdict reported" : "verdict" }, percent(probability))),
    evidenceTable(reasons),
    html("p", { class: "quiet" }, odds, group && trackRecord(group)),
    strays.length > 0 && html("p", { class: "notice doubt" }, "Strong peaks that no likely group accounts for:", strays),
  ];
}

/**
 * @param {number} position
 * @returns {(HTMLElement | false)[]}
 */
function aboutPeak(position) {
  /** @type {(piece: Evidence) => boolean} */
  const usesPeak = ({ bands }) => bands.some(({ peaks }) => peaks.includes(position));
  /** @type {(title: string, wanted: (reasons: Reasons, piece: Evidence) => boolean) => HTMLElement[]} */
  const section = (title, wanted) => {
    const rows = allReasons().flatMap((reasons) => {
      const piece = reasons.evidence.find((it) => usesPeak(it) && wanted(reasons, it));
      if (!piece) return [];
      const choose = () => change({ group: reasons.name, peak: undefined, pointedAt: undefined });
      const key = `${title} ${reasons.name}`;
      return [row(piece, key, button(key, choose, { class: "link subject" }, `${reasons.name} ${percent(reasons.probability)}`))];
    });
    return rows.length ? [html("h3", {}, title), html("table", { class: "evidence" }, html("tbody", {}, rows.slice(0, 12)))] : [];
  };
  const supported = section("It supports", (reasons, { stance }) => stance === "for" && isReported(reasons));
  return [
    !supported.length && html("p", { class: "quiet" }, "No likely group rests on this peak."),
    ...supported,
    ...section("It would also fit", (reasons, { stance }) => stance === "for" && !isReported(reasons)),
    ...section("It speaks against", (_, { stance }) => stance === "against"),
  ];
}

onChange(() => {
  const [peak, reasons] = [chosenPeak(), reasonsFor(chosenGroup())];
  part("detail").hidden = !reasons && !state.peak;
  fill(part("evidence"), reasons && state.peak !== "new" && (peak ? aboutPeak(peak.position) : aboutGroup(reasons)));
});
