import { html } from "./lib.js";
import { recall, remember } from "./storage.js";

const KEYS = [
  ["/", "Search"],
  ["j k", "Next and previous problem, or incident"],
  ["Enter", "Open the problem"],
  ["Esc", "Leave the search, or go back to the list"],
  ["c", "Copy the trace"],
  ["p", "Pause or resume refreshing"],
  ["t", "Switch between light and dark"],
  ["?", "Show these keys"],
];

const TRIAGE_KEYS = [
  ["x", "Select the problem, to triage several at once"],
  ["r", "Resolve"],
  ["n", "Resolve in the next release"],
  ["i", "Ignore"],
  ["u", "Reopen"],
  ["Delete", "Delete"],
];

let enabled = recall("keys") !== "off";

/** @param {number} direction */
function moveRow(direction) {
  const rows = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-row]")]);
  const active = document.activeElement;
  const focused = rows.findIndex((row) => row === active || row.closest("tr")?.contains(active));
  const from = focused >= 0 ? focused : rows.findIndex((row) => row.getAttribute("aria-current") === "true");
  const row = rows[from < 0 ? 0 : from + direction];
  // An incident is shown at once, and the page stays on its trace; a problem waits for Enter.
  const select = row instanceof HTMLButtonElement;
  row?.focus({ preventScroll: select });
  if (select) row.click();
}

/**
 * A control names its key in aria-keyshortcuts, so a key works exactly where its control is shown.
 * @param {KeyboardEvent} event
 */
export function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  const { key, target } = event;
  if ((target instanceof HTMLInputElement && target.type !== "checkbox") || target instanceof HTMLSelectElement) {
    if (key !== "Escape") return;
    event.preventDefault();
    target.blur();
    return;
  }
  // A key that is held down must not triage one problem after another.
  if (!enabled || (event.repeat && key !== "j" && key !== "k")) return;
  const control = document.querySelector(`[aria-keyshortcuts="${CSS.escape(key)}"]`);
  const box = document.activeElement?.closest("tr")?.querySelector("input");
  if (key === "j" || key === "k") moveRow(key === "j" ? 1 : -1);
  else if (key === "x") box?.click();
  else if (control instanceof HTMLInputElement) control.focus();
  else if (control instanceof HTMLElement) control.click();
  else return;
  event.preventDefault();
}

/** @param {{ service: boolean }} props */
export function KeyHelp({ service }) {
  const toggle = () => {
    enabled = !enabled;
    remember("keys", enabled ? "on" : "off");
  };
  return html`
    <dl class="keys">
      ${[...KEYS, ...(service ? TRIAGE_KEYS : [])].map(([keys = "", what]) => html`<dt>${keys.split(" ").map((key) => html`<kbd>${key}</kbd>`)}</dt><dd>${what}</dd>`)}
    </dl>
    <label class="check"><input type="checkbox" checked=${enabled} onChange=${toggle} /> Use these keys</label>`;
}
