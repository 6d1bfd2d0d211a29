/** @file The overlay editor. A coloured copy of the text, with its faults marked, lies under a see-through text box. */

/** @import {Diagnostic} from "./types.js" */
import { ask, faultOf, kept } from "./api.js";
import { codeLine, coloured, linesOf, wordsOf } from "./concise.js";
import { button, download, fill, find, html, onClick, part } from "./dom.js";
import { change, isRulesView, onChange, state } from "./state.js";
import { notice, sentence } from "./words.js";

/** The server's name for a trial overlay. Saved under it, the file gives the same rule hash on the command line. */
export const TRIAL_NAME = "overlay.concise";
const TYPING_PAUSE = 350;
const OPENING = `$ Write rules here, or start from a group in the rules in use. For example:
$
$ EXTEND ESTER
$   IF ANY PEAK IN RANGE 1245 TO 1230 THEN MULT ODDS BY 3
$ END

COMPLETE
`;

const box = find("overlay", HTMLTextAreaElement);
const applied = find("apply-overlay", HTMLInputElement);
const draft = kept("localStorage", "pairs.overlay");
let timer = 0;
/** @type {string | undefined} the rules that the text was last checked against */
let checkedAgainst;

/** @param {Diagnostic[]} diagnostics */
function paintText(diagnostics) {
  const rows = linesOf(box.value).map((line, at) => {
    const here = diagnostics.filter((it) => it.line === at + 1);
    const fault = here.find(({ severity }) => severity === "error") ?? here[0];
    if (!fault) return codeLine(at + 1, "", coloured(line));
    const letters = [...line];
    const [before, within] = [letters.splice(0, fault.column - 1).join(""), letters.splice(0, fault.length).join("")];
    const message = html("span", { class: "message" }, fault.message.replaceAll("`", ""));
    return codeLine(at + 1, fault.severity, [...coloured(before), html("u", {}, within), ...coloured(letters.join("")), message]);
  });
  fill(part("mirror"), rows);
}

/**
 * Puts the cursor at a place in the text.
 * @param {number} line
 * @param {number} column
 */
export function reveal(line, column) {
  const start = linesOf(box.value).slice(0, Math.max(line - 1, 0)).reduce((sum, text) => sum + text.length + 1, Math.max(column - 1, 0));
  box.focus({ preventScroll: true });
  box.setSelectionRange(start, start);
  part("mirror").children[line - 1]?.scrollIntoView({ block: "nearest" });
}

/**
 * @param {Diagnostic} fault
 * @param {number} at
 * @returns {HTMLElement}
 */
function faultNotice({ severity, file, line, column, message, suggestion }, at) {
  const place = file === TRIAL_NAME && line > 0 && button(`fault ${at}`, () => reveal(line, column), { class: "link" }, `Line ${line}`);
  return html("p", { class: `notice ${severity === "error" ? "bad" : "doubt"}` }, place, " ", sentence(message), " ", suggestion && sentence(suggestion));
}

async function check() {
  const text = box.value;
  /** @type {(notices: (HTMLElement | false)[], overlay: string) => void} */
  const conclude = (notices, overlay) => {
    fill(part("faults"), notices);
    change({ overlay });
  };
  if (linesOf(text).flatMap(wordsOf).every((word) => word === "COMPLETE")) return conclude([], "");
  try {
    const { ok, diagnostics } = /** @type {{ok: boolean, diagnostics: Diagnostic[]}} */ (await ask("rules/check", { text }));
    if (text !== box.value) return;
    paintText(diagnostics.filter(({ file }) => file === TRIAL_NAME));
    conclude([ok && notice("good", "it compiles"), ...diagnostics.map(faultNotice)], ok ? text : "");
  } catch (error) {
    if (text === box.value) conclude([notice("bad", faultOf(error).message)], "");
  }
}

function edited() {
  draft.write(box.value);
  paintText([]);
  clearTimeout(timer);
  timer = setTimeout(check, TYPING_PAUSE);
}

/**
 * Adds a tree. It goes before COMPLETE, since nothing after that word is read.
 * @param {string[]} tree
 */
export function insert(tree) {
  const lines = linesOf(box.value === OPENING ? "COMPLETE\n" : box.value);
  const end = lines.findIndex((line) => wordsOf(line).includes("COMPLETE"));
  const at = end < 0 ? lines.length : end;
  lines.splice(at, 0, ...tree, "");
  box.value = lines.join("\n");
  edited();
  reveal(at + 1, 1);
}

box.value = draft.read() ?? OPENING;
paintText([]);
box.addEventListener("input", edited);
// The box is as large as its text and its parent scrolls, but a browser scrolls it too, just before it grows.
box.addEventListener("scroll", () => box.scrollTo(0, 0));
applied.addEventListener("change", () => change({ overlayApplied: applied.checked }));
onClick("download-overlay", () => download(TRIAL_NAME, box.value));

onChange(() => {
  applied.checked = state.overlayApplied;
  const hash = state.status?.rules.hash;
  if (hash === checkedAgainst || !(isRulesView() || state.overlayApplied)) return;
  checkedAgainst = hash;
  check();
});
