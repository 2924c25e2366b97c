/** @import { Incident, Problem, Status } from "./model.js" */
import { ApiError, forget } from "./api.js";
import { icon } from "./icons.js";
import { html, useEffect, useState } from "./lib.js";
import { listHref } from "./route.js";
import { traceText } from "./trace-text.js";
import { explainWrite, TriageButtons } from "./triage.js";
import { Dialog } from "./widgets.js";

const CONFIRMATION_MILLIS = 2500;

/**
 * navigator.clipboard is missing on plain HTTP, which is how many management ports are reached.
 * @param {string} text
 */
async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  /** @param {ClipboardEvent} event */
  const supply = (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", supply);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", supply);
  if (!copied) throw new Error("The browser refused.");
}

/** @param {unknown} error */
function explain(error) {
  return error instanceof ApiError
    ? explainWrite(error)
    : "The browser kept the clipboard closed. Choose Text above the trace, and copy that.";
}

/** @param {{ problem: Problem, incident: Incident | undefined, service: boolean, refresh: () => void }} props */
export function Actions({ problem, incident, service, refresh }) {
  const [copied, setCopied] = useState(false);
  const [asking, setAsking] = useState(false);
  const [failure, setFailure] = useState("");
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), CONFIRMATION_MILLIS);
    return () => clearTimeout(timer);
  }, [copied]);

  /**
   * @param {Promise<unknown>} action
   * @param {() => void} done
   */
  function attempt(action, done) {
    setFailure("");
    action.then(done, (error) => setFailure(explain(error)));
  }
  /** @type {(outcome: string, ids: string[], deleted: boolean) => void} */
  const onDone = (_outcome, _ids, deleted) => (deleted ? location.replace(listHref()) : refresh());
  const closed = problem.status === "resolved" || problem.status === "ignored";
  /** @param {Status} status */
  const offers = (status) => closed === (status === "unresolved");

  return html`
    <div class="actions">
      ${
        incident &&
        html`
          <button type="button" class="primary" aria-keyshortcuts="c"
            onClick=${() => attempt(copy(traceText(incident)), () => setCopied(true))}>
            ${icon(copied ? "check" : "copy")}Copy trace
          </button>`
      }
      <span class="unseen" role="status">${copied ? "Trace copied" : ""}</span>
      ${service && html`<${TriageButtons} ids=${() => [problem.id]} offers=${offers} onDone=${onDone} onFailure=${setFailure} />`}
      ${!service && html`<button type="button" onClick=${() => setAsking(true)}>Forget</button>`}
      ${failure && html`<p class="failure" role="alert">${failure}</p>`}
      ${
        asking &&
        html`
          <${Dialog} heading="Forget this problem?" onClose=${() => setAsking(false)}>
            <p>Its counts and traces are deleted. The totals stay, and it comes back if it happens again.</p>
            <footer>
              <button>Cancel</button>
              <button class="primary" onClick=${() => attempt(forget(problem.id), () => location.replace(listHref()))}>
                Forget it
              </button>
            </footer>
          <//>`
      }
    </div>`;
}
