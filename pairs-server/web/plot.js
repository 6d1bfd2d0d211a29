/** @file Draws a spectrum as SVG, with 4000 cm-1 on the left. */

/** @import {Curve, Peak, Range, Shade} from "./types.js" */
import { svg } from "./dom.js";
import { peakWords } from "./words.js";

/**
 * @typedef {object} Scene
 * @property {number} width
 * @property {number} height
 * @property {Range} range
 * @property {boolean} absorbance
 * @property {Curve | null} curve
 * @property {Peak[]} peaks
 * @property {Shade[]} shades
 * @property {number} [chosen] the position of the chosen peak
 */

const MARGIN = { left: 48, right: 14, top: 8, bottom: 42 };
/** The room for a label beyond the strongest peak, and for the names of bands on the baseline's side. */
const ROOM = { labels: 44, names: 42 };
const LABEL_WIDTH = 12;
const LETTER_WIDTH = 6.4;

/**
 * The curve's absorbance at a position, or 0 where it has none.
 * @type {(curve: Curve, position: number) => number}
 */
export const heightAt = ({ x, y }, position) => y[Math.round((position - x[0]) / (x[1] - x[0]))] ?? 0;

/** Where positions and absorbances lie in a drawing. */
export class Frame {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.left = MARGIN.left;
    this.right = scene.width - MARGIN.right;
    this.top = MARGIN.top;
    this.bottom = scene.height - MARGIN.bottom;
  }

  /** @type {(position: number) => number} */
  x = (position) => {
    const { high, low } = this.scene.range;
    return this.left + ((high - position) / (high - low)) * (this.right - this.left);
  };

  /** @type {(x: number) => number} */
  position = (x) => {
    const { high, low } = this.scene.range;
    return Math.round(high - Math.min(Math.max((x - this.left) / (this.right - this.left), 0), 1) * (high - low));
  };

  /** The strongest band has an absorbance of 1, and so transmits a tenth. @type {(absorbance: number) => number} */
  y = (absorbance) => {
    if (this.scene.absorbance) return this.bottom - 6 - absorbance * (this.bottom - 6 - this.top - ROOM.labels - ROOM.names / 2);
    const depth = (1 - 10 ** -absorbance) / 0.9;
    return this.top + ROOM.names + depth * (this.bottom - this.top - ROOM.names - ROOM.labels);
  };

  /** Intensity is the square root of height, in tenths. @type {(peak: Peak) => number} */
  tip = ({ position, intensity }) => this.y(this.scene.curve ? heightAt(this.scene.curve, position) : (intensity / 10) ** 2);
}

/**
 * @param {Frame} frame
 * @returns {SVGElement[]}
 */
function axes({ scene, left, right, top, bottom, x, y }) {
  const { high, low } = scene.range;
  const step = [5, 10, 20, 50, 100, 200, 500, 1000].find((it) => x(0) - x(it) >= 62) ?? 2000;
  const marks = [];
  for (let position = Math.ceil(low / step) * step; position <= high; position += step) {
    marks.push(svg("path", { class: "grid", d: `M${x(position)} ${top}V${bottom + 4}` }));
    marks.push(svg("text", { class: "middle", x: x(position), y: bottom + 18 }, `${position}`));
  }
  for (const level of scene.absorbance ? [0, 0.25, 0.5, 0.75, 1] : [100, 80, 60, 40, 20]) {
    const at = y(scene.absorbance ? level : -Math.log10(level / 100));
    marks.push(svg("path", { class: "grid", d: `M${left - 4} ${at}H${right}` }));
    marks.push(svg("text", { class: "end", x: left - 7, y: at + 4 }, `${level}`));
  }
  const quantity = scene.absorbance ? "Absorbance, scaled" : "Transmittance %, scaled";
  return [
    ...marks,
    svg("path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` }),
    svg("text", { class: "middle", x: (left + right) / 2, y: bottom + 36 }, "Wavenumber, cm⁻¹"),
    svg("text", { class: "middle", transform: `translate(11 ${(top + bottom) / 2}) rotate(-90)` }, quantity),
  ];
}

/**
 * Whether two ranges share most of the narrower one.
 * @type {(a: Range, b: Range) => boolean}
 */
const coincide = (a, b) => Math.min(a.high, b.high) - Math.max(a.low, b.low) >= Math.min(a.high - a.low, b.high - b.low) / 2;

/**
 * Several rules often look at one band. It is shaded once, for the largest effect, under its shortest name.
 * @param {Frame} frame
 * @returns {SVGElement[]}
 */
function shading({ scene, left, right, top, bottom, x }) {
  /** @type {[number, number][][]} the stretches taken in each row of names */
  const rows = [[], [], []];
  /** @type {Shade[]} */
  const drawn = [];
  const [areas, names] = /** @type {SVGElement[][]} */ ([[], []]);
  for (const shade of scene.shades) {
    const { range, stance, present } = shade;
    /** @type {(other: Shade) => boolean} */
    const isSame = (other) => other.present === present && coincide(other.range, range);
    const [from, to] = [Math.max(x(range.high), left), Math.min(x(range.low), right)];
    if (from > to || drawn.some(isSame)) continue;
    drawn.push(shade);
    const kind = `${stance} ${present ? "present" : "absent"}`;
    areas.push(svg("rect", { class: `shade ${kind}`, x: from, y: top, width: Math.max(to - from, 2), height: bottom - top }));
    const [assignment] = scene.shades.filter(isSame).flatMap((it) => it.assignment ?? []).sort((a, b) => a.length - b.length);
    if (!assignment) continue;
    const name = assignment.length > 36 ? `${assignment.slice(0, 35)}…` : assignment;
    const half = (name.length * LETTER_WIDTH) / 2 + 3;
    const middle = Math.min(Math.max((from + to) / 2, left + half), right - half);
    const row = rows.findIndex((taken) => taken.every(([start, end]) => middle + half < start || middle - half > end));
    if (row < 0) continue;
    rows[row].push([middle - half, middle + half]);
    names.push(svg("text", { class: `name middle ${stance}`, x: middle, y: top + 11 + 13 * row }, name));
  }
  return [...areas, ...names];
}

/**
 * @param {Frame} frame
 * @returns {SVGElement}
 */
function trace({ scene: { curve, range }, left, right, x, y }) {
  if (!curve) return svg("path", { class: "trace", d: `M${left} ${y(0)}H${right}` });
  let [d, pen] = ["", "M"];
  curve.x.forEach((position, at) => {
    const value = position <= range.high && position >= range.low ? curve.y[at] : null;
    if (value !== null) d += `${pen}${x(position).toFixed(1)} ${y(value).toFixed(1)}`;
    pen = value === null ? "M" : "L";
  });
  return svg("path", { class: "trace", d });
}

/**
 * The peaks in view. Where labels would collide, the one that matters most keeps its own.
 * @param {Frame} frame
 * @returns {SVGElement[]}
 */
function markers({ scene, x, y, tip }) {
  /** @type {(peak: Peak) => string | undefined} */
  const stance = ({ position }) => scene.shades.find((shade) => shade.peaks.includes(position))?.stance;
  /** @type {(peak: Peak) => number} */
  const rank = (peak) => peak.intensity + (stance(peak) ? 10 : 0) + (peak.position === scene.chosen ? 20 : 0);
  const inView = scene.peaks.filter(({ position }) => position <= scene.range.high && position >= scene.range.low);
  /** @type {Peak[]} */
  const labelled = [];
  const drawn = inView.sort((a, b) => rank(b) - rank(a)).map((peak) => {
    const [at, end] = [x(peak.position), tip(peak)];
    const isClear = labelled.every((other) => Math.abs(x(other.position) - at) >= LABEL_WIDTH);
    if (isClear) labelled.push(peak);
    const place = `translate(${at + 4} ${end + (scene.absorbance ? -9 : 9)}) rotate(-90)`;
    return svg(
      "g",
      { class: `peak ${stance(peak) ?? ""} ${peak.position === scene.chosen ? "chosen" : ""}`, "data-position": peak.position },
      svg("title", {}, peakWords(peak)),
      !scene.curve && svg("path", { class: `stick ${peak.width}`, d: `M${at} ${y(0)}V${end}` }),
      svg("circle", { class: "reach", cx: at, cy: end, r: 9 }),
      svg("circle", { class: "dot", cx: at, cy: end, r: peak.position === scene.chosen ? 5 : 2.75 }),
      isClear && svg("text", { class: scene.absorbance ? "" : "end", transform: place }, `${peak.position}`),
    );
  });
  return drawn.reverse();
}

/**
 * @param {Frame} frame
 * @returns {SVGElement}
 */
export function draw(frame) {
  const viewBox = `0 0 ${frame.scene.width} ${frame.scene.height}`;
  return svg("svg", { class: "plot", viewBox, "aria-hidden": true }, axes(frame), shading(frame), trace(frame), markers(frame));
}

/**
 * The usual range of a chart, widened to take in every peak.
 * @param {Peak[]} peaks
 * @returns {Range}
 */
export function wholeRange(peaks) {
  const positions = peaks.map(({ position }) => position);
  return { high: Math.max(4000, ...positions), low: Math.min(400, ...positions) };
}
