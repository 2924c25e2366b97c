/** @import { Problem } from "./model.js" */
import { plural } from "./format.js";
import { html, useEffect, useState } from "./lib.js";
import { TriageButtons } from "./triage.js";

const OUTCOME_MILLIS = 4000;

/**
 * The problems that are ticked. One that has left the list is not acted on.
 * @param {Problem[]} problems
 */
export function useSelection(problems) {
  const [ticked, setTicked] = useState(/** @type {Set<string>} */ (new Set()));
  const ids = problems.map(({ id }) => id).filter((id) => ticked.has(id));
  return {
    ids,
    all: ids.length === problems.length,
    /** @param {string} id */
    has: (id) => ticked.has(id),
    /** @param {string} id */
    toggle: (id) => setTicked(new Set(ticked.has(id) ? ids.filter((other) => other !== id) : [...ids, id])),
    /** @param {boolean} all */
    setAll: (all) => setTicked(new Set(all ? problems.map(({ id }) => id) : [])),
  };
}

/** @typedef {ReturnType<typeof useSelection>} Selection */

const focusedRow = () => /** @type {HTMLElement | null | undefined} */ (document.activeElement?.closest("tr[data-id]"));

/**
 * Moves the focus off rows that are about to leave the list, so that the next key still has a problem to act on.
 * @param {string[]} ids
 */
function focusPast(ids) {
  const rows = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("tr[data-id]")]);
  /** @param {HTMLElement} row */
  const stays = (row) => !ids.includes(row.dataset.id ?? "");
  const next = rows.slice(rows.findIndex((row) => !stays(row))).find(stays) ?? rows.findLast(stays);
  next?.querySelector("a")?.focus({ preventScroll: true });
}

/**
 * Triage of the ticked problems. With none ticked its buttons are hidden, and their keys act on the focused row.
 * @param {{ selection: Selection, refresh: () => void }} props
 */
export function SelectionBar({ selection, refresh }) {
  const [outcome, setOutcome] = useState("");
  const [failure, setFailure] = useState("");
  useEffect(() => {
    if (!outcome) return;
    const timer = setTimeout(() => setOutcome(""), OUTCOME_MILLIS);
    return () => clearTimeout(timer);
  }, [outcome]);

  const count = selection.ids.length;
  const ids = () => (count > 0 ? selection.ids : [focusedRow()?.dataset.id ?? []].flat());
  /** @type {(text: string, changed: string[]) => void} */
  const onDone = (text, changed) => {
    focusPast(changed);
    selection.setAll(false);
    setOutcome(text);
    refresh();
  };
  return html`
    <div class="selection" role="group" aria-label="Triage" data-ticked=${count > 0} data-shown=${Boolean(count || outcome || failure)}>
      <span role="status">${count > 0 ? `${plural(count, "problem")} selected` : outcome}</span>
      <${TriageButtons} ids=${ids} offers=${() => true} onDone=${onDone} onFailure=${setFailure} />
      <button type="button" class="plain" onClick=${() => selection.setAll(false)}>Cancel</button>
      ${failure && html`<p class="failure" role="alert">${failure}</p>`}
    </div>`;
}
