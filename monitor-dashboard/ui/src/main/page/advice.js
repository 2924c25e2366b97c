/** @import { Incident, Problem } from "./model.js" */
import { html } from "./lib.js";

/**
 * How this kind of problem is usually fixed.
 * @param {Problem} problem
 * @param {Incident | undefined} incident
 */
export function advice({ kind, source, handled, count }, incident) {
  const future = source === "future";
  switch (kind) {
    case "unhandled":
      if (handled === count && !future) {
        return html`A handler came, but only after the grace period. Attach it when the work starts, or mark the promise with <code>handleLater()</code>.`;
      }
      return future
        ? html`Nothing looked at this future's result. Return it to the caller, join it, or end its chain with <code>exceptionally</code> or <code>handle</code>.`
        : html`Nothing handled this rejection. Return the promise to the caller (from a handler, with <code>flatMap</code>), or end its chain with <code>otherwise</code> or <code>done()</code>.`;
    case "stuck":
      return html`Something waits for a result that has not come. Make every path settle it, the error paths too, and put a <code>${future ? "orTimeout" : "timeout"}</code> on calls to other systems.`;
    case "blocked":
      return html`This handler kept a scheduler thread from other work. Move the blocking call into <code>Promise.async</code> and return that from <code>flatMap</code>.`;
    case "discarded":
      return html`${incident?.discardedBy ? html`<code>${incident.discardedBy}</code>` : "A combinator"} dropped this failure, which is often as intended. If it matters, give that input a handler of its own${future ? "" : html`, or collect every outcome with <code>Promises.settle</code>`}.`;
  }
}
