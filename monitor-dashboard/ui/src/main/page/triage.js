/** @import { Status } from "./model.js" */
import { ApiError, deleteProblems, setStatus } from "./api.js";
import { plural } from "./format.js";
import { html, useState } from "./lib.js";
import { Dialog } from "./widgets.js";

/** @typedef {{ label: string, done: string, key: string, status: Status, inNextRelease?: boolean }} Change */

/** @type {Change[]} */
const CHANGES = [
  { label: "Resolve", done: "Resolved", key: "r", status: "resolved" },
  { label: "Resolve in next release", done: "Resolved", key: "n", status: "resolved", inNextRelease: true },
  { label: "Ignore", done: "Ignored", key: "i", status: "ignored" },
  { label: "Reopen", done: "Reopened", key: "u", status: "unresolved" },
];

/** @param {unknown} error */
export function explainWrite(error) {
  const denied = error instanceof ApiError && (error.reason === "unauthorised" || error.reason === "forbidden");
  const cause = error instanceof Error ? error.message : error;
  return `That did not work. ${cause} ${denied ? "Sign in as a user who may change problems." : ""}`;
}

/**
 * The buttons that change problems in the service.
 * @param {object} props
 * @param {() => string[]} props.ids asked at each press, since a key acts on the row that has the focus then
 * @param {(status: Status) => boolean} props.offers
 * @param {(outcome: string, ids: string[], deleted: boolean) => void} props.onDone
 * @param {(failure: string) => void} props.onFailure
 */
export function TriageButtons({ ids, offers, onDone, onFailure }) {
  const [doomed, setDoomed] = useState(/** @type {string[]} */ ([]));

  /**
   * @param {string[]} chosen
   * @param {Change} [change] none deletes
   */
  function apply(chosen, change) {
    if (chosen.length === 0) return;
    onFailure("");
    (change ? setStatus(chosen, change.status, Boolean(change.inNextRelease)) : deleteProblems(chosen)).then(
      () => onDone(`${change?.done ?? "Deleted"} ${plural(chosen.length, "problem")}`, chosen, !change),
      (error) => onFailure(explainWrite(error)),
    );
  }

  return html`
    ${CHANGES.filter(({ status }) => offers(status)).map(
      (change) => html`
        <button key=${change.key} type="button" aria-keyshortcuts=${change.key} onClick=${() => apply(ids(), change)}>
          ${change.label}
        </button>`,
    )}
    <button key="delete" type="button" aria-keyshortcuts="Delete" onClick=${() => setDoomed(ids())}>Delete</button>
    ${
      doomed.length > 0 &&
      html`
        <${Dialog} heading="Delete ${plural(doomed.length, "problem")}?" onClose=${() => setDoomed([])}>
          <p>Counts, traces and status are deleted. A problem that happens again comes back as new; to stop that, ignore it.</p>
          <footer>
            <button>Cancel</button>
            <button class="primary" onClick=${() => apply(doomed)}>Delete for good</button>
          </footer>
        <//>`
    }`;
}
