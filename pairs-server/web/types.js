/** @file The shapes of the API's answers, as far as the page reads them, and of the page's own data. */

/**
 * @typedef {{high: number, low: number}} Range
 * @typedef {{version: string, hash: string}} RuleSetId
 * @typedef {{position: number, intensity: number, width: string, intensity_assumed?: boolean,
 *   width_assumed?: boolean}} Peak
 * @typedef {{x: number[], y: (number | null)[]}} Curve
 * @typedef {{title: string | null, input: string, medium: string | null, measured: Range[] | null, peaks: Peak[],
 *   curve: Curve | null, spectra: (string | null)[], warnings: string[]}} Picked
 *
 * @typedef {{name: string, probability: number | null, parent?: string, reliability?: string, precision?: number,
 *   recall?: number}} Group
 * @typedef {{range: Range, assignment: string | null, present: boolean, peaks: number[]}} BandMark
 * @typedef {{text: string, bands: BandMark[], file: string, line: number}} Note
 * @typedef {Note & {stance: string, effect: string, factor: number | null, learned: boolean}} Evidence
 * @typedef {{name: string, meaning: string | null, probability: number | null, start: number, evidence: Evidence[],
 *   small_effects: {count: number, stance: string, effect: string} | null, missing: Note[],
 *   hidden_by: Note | null}} Reasons
 * @typedef {{source: string, title: string | null, input: string, formula: string | null,
 *   formula_origin: string | null, unsaturation: number | null, medium: string | null, measured: Range[] | null,
 *   rules: RuleSetId, groups: Group[], peaks: Peak[], warnings: string[],
 *   explanation?: {groups: Reasons[], unexplained_peaks: Peak[]}}} Report
 *
 * @typedef {{code: string, severity: string, message: string, suggestion: string, file: string, line: number,
 *   column: number, length: number}} Diagnostic
 * @typedef {{rules: RuleSetId, stale: boolean, diagnostics: Diagnostic[], limits: {body_bytes: number}}} Status
 * @typedef {{name: string, meaning: string | null,
 *   tree: {name: string, file: string, line: number, provenance: Record<string, string>} | null,
 *   bands: {name: string | null, assignment: string | null, condition: string, file: string,
 *   line: number}[]}} GroupEntry
 * @typedef {{code: string, message: string, field?: string}} Fault
 */

/**
 * One spectrum that is open on the page.
 * @typedef {object} Sample
 * @property {number} id
 * @property {string} name
 * @property {Blob | string} input a file, or a band list
 * @property {string} formula as typed
 * @property {boolean} noFormula
 * @property {string} medium
 * @property {number} spectrum which of the file's spectra, from 1
 * @property {Record<string, string>} reading the API's options that overrule how the file is read
 * @property {string} [about] what an example is
 * @property {Peak[]} [edited] the peaks, once the user has changed any
 * @property {Range} [zoom]
 * @property {Picked} [picked]
 * @property {string} [pickedFor] the settings that `picked` answers to
 * @property {Report} [report]
 * @property {Fault} [fault]
 * @property {string} [answeredFor] the settings that `report` or `fault` answers to
 */

/**
 * A range to shade on the plot.
 * @typedef {BandMark & {stance: string}} Shade
 */

export {};
