/** @file Opens files, band lists and examples, and lists the ones that are open. */

/** @import {Sample} from "./types.js" */
import { button, fill, find, html, onClick, onSubmit, part } from "./dom.js";
import { EXAMPLES, computedCurve } from "./examples.js";
import { change, onChange, state } from "./state.js";
import { isReported } from "./words.js";

const picker = find("files", HTMLInputElement);
const bandBox = find("bands", HTMLTextAreaElement);
const exampleMenu = find("example-menu", HTMLDetailsElement);
let opened = 0;
let pasted = 0;

/** @param {Sample | undefined} sample */
function show(sample) {
  // Evidence is bulky, and is asked for again when its sample comes back.
  if (sample !== state.sample) delete state.sample?.report?.explanation;
  exampleMenu.open = !sample;
  change({ sample, group: undefined, peak: undefined, pointedAt: undefined });
}

/** @param {(Pick<Sample, "name" | "input"> & Partial<Sample>)[]} inputs */
function open(inputs) {
  const samples = inputs.map((input) => ({ id: ++opened, formula: "", noFormula: false, medium: "", spectrum: 1, reading: {}, ...input }));
  if (!samples.length) return;
  state.samples.push(...samples);
  show(samples[0]);
}

/** @param {Sample} sample */
function close(sample) {
  const at = state.samples.indexOf(sample);
  state.samples.splice(at, 1);
  show(sample === state.sample ? state.samples[Math.max(at - 1, 0)] : state.sample);
  part("open").focus();
}

/** @param {File[]} files */
async function openFiles(files) {
  const inputs = [];
  const unread = [];
  for (const file of files) {
    try {
      // A copy still works after the instrument has saved over the file. One that is too large is refused unread.
      const fits = file.size <= (state.status?.limits.body_bytes ?? 0);
      inputs.push({ name: file.name, input: fits ? new Blob([await file.arrayBuffer()]) : file });
    } catch {
      unread.push(`\`${file.name}\``);
    }
  }
  change({ trouble: unread.length ? `${unread.join(", ")} cannot be opened. For a folder, drop the files in it` : "" });
  open(inputs);
}

onClick("open", () => picker.click());
picker.addEventListener("change", async () => {
  await openFiles([...(picker.files ?? [])]);
  picker.value = "";
});

addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  location.hash = "#spectrum";
  openFiles([...event.dataTransfer.files]);
});

onSubmit("band-form", () => open([{ name: `Band list ${++pasted}`, input: bandBox.value }]));
bandBox.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey) return;
  event.preventDefault();
  bandBox.form?.requestSubmit();
});

exampleMenu.open = true;
fill(
  part("examples"),
  EXAMPLES.map(({ bands, ...example }) => {
    const isPrinted = typeof bands === "string";
    const about = isPrinted ? "example, not measured" : "computed example";
    const choose = () => {
      open([{ ...example, about, input: isPrinted ? bands : computedCurve(bands) }]);
      exampleMenu.querySelector("summary")?.focus();
    };
    return html("button", { type: "button", click: choose }, example.name, html("small", {}, isPrinted ? "band list" : "computed curve"));
  }),
);

/**
 * Its likely groups, each by its narrowest subtype.
 * @param {Sample} sample
 * @returns {string}
 */
function gist({ report, fault }) {
  if (!report) return fault ? "no answer" : "waiting…";
  const likely = report.groups.filter(isReported);
  return likely.filter(({ name }) => likely.every(({ parent }) => parent !== name)).map(({ name }) => name).join(", ") || "no group";
}

onChange(() => {
  document.body.classList.toggle("empty", !state.sample);
  part("samples").hidden = state.samples.length < 2;
  fill(
    part("samples"),
    state.samples.map((sample) =>
      html(
        "li",
        { class: sample.fault && "bad" },
        button(
          `sample ${sample.id}`,
          () => show(sample),
          { "aria-current": sample === state.sample, title: `${sample.name}\n${gist(sample)}` },
          html("b", {}, sample.name),
          html("small", {}, gist(sample)),
        ),
        button(`close ${sample.id}`, () => close(sample), { "aria-label": `Close ${sample.name}` }, "×"),
      ),
    ),
  );
});
