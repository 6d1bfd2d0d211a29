/** @file Keeps each sample's answer in step with its settings, one request at a time. */

/** @import {Peak, Picked, Report, Sample} from "./types.js" */
import { Refusal, ask, faultOf } from "./api.js";
import { change, onChange, state } from "./state.js";

/** @type {(sample: Sample) => Peak[]} */
export const peaksOf = (sample) => sample.edited ?? sample.picked?.peaks ?? [];

export const activeOverlay = () => (state.overlayApplied ? state.overlay : "");

/**
 * Names all that a sample's answer depends on, but for the overlay.
 * @type {(sample: Sample) => string}
 */
export const settingsOf = ({ id, formula, noFormula, medium, spectrum, reading, edited }) =>
  JSON.stringify([id, formula, noFormula, medium, spectrum, reading, edited, state.status?.rules.hash]);

/** @type {(sample: Sample) => string} */
const question = (sample) => settingsOf(sample) + activeOverlay();

/**
 * Whether its answer is out of date. Only the sample on show needs its evidence.
 * @type {(sample: Sample) => boolean}
 */
export const isPending = (sample) =>
  sample.answeredFor !== question(sample) || (sample === state.sample && !sample.fault && !sample.report?.explanation);

/**
 * The fields that give the server a sample as it was opened.
 * @param {Sample} sample
 * @returns {Record<string, Blob | string | undefined>}
 */
function inputFields({ input, name, medium, spectrum, reading, picked }) {
  if (typeof input === "string") return { bands: input, source: name, medium };
  const limit = state.status?.limits.body_bytes ?? Infinity;
  if (input.size > limit) {
    throw new Refusal({ code: "too-large", message: `the file is larger than this server's ${limit / 2 ** 20} MiB` });
  }
  return { file: input, source: name, medium, ...reading, spectrum: picked && picked.spectra.length > 1 ? `${spectrum}` : "" };
}

/**
 * @param {Sample} sample
 * @param {{overlay: string, explain?: string}} options
 * @returns {Promise<Report>}
 */
export async function interpret(sample, options) {
  const { formula, noFormula, edited, input, medium, picked } = sample;
  const peaks = edited && JSON.stringify(edited);
  // Edited bands replace the printed list, so the medium that it named has to be passed on.
  const printed = peaks && typeof input === "string" && { bands: "", selection: true, medium: medium || (picked?.medium ?? "") };
  return ask("interpret", { ...inputFields(sample), ...printed, peaks, formula, no_formula: noFormula && !formula, ...options });
}

/** @param {Sample} sample */
async function analyse(sample) {
  const [asked, picking] = [question(sample), JSON.stringify([sample.medium, sample.spectrum, sample.reading])];
  const options = { overlay: activeOverlay(), explain: sample === state.sample ? "all" : "" };
  try {
    if (sample.pickedFor !== picking) {
      sample.picked = /** @type {Picked} */ (await ask("peaks", inputFields(sample)));
      sample.pickedFor = picking;
    }
    Object.assign(sample, { report: await interpret(sample, options), fault: undefined });
  } catch (error) {
    Object.assign(sample, { report: undefined, fault: faultOf(error) });
  }
  sample.answeredFor = asked;
}

let isAsking = false;

onChange(async () => {
  const next = [state.sample, ...state.samples].find((sample) => sample && isPending(sample));
  if (isAsking || !next) return;
  isAsking = true;
  await analyse(next);
  isAsking = false;
  change();
});
