/** @import { ComponentChildren } from "preact" */
/** @import { ApiError, Reason } from "./api.js" */
import { moment } from "./format.js";
import { icon } from "./icons.js";
import { html } from "./lib.js";
import { listHref, signInAgain } from "./route.js";

/** @type {Record<Reason, [heading: string, advice: ComponentChildren]>} */
const ERRORS = {
  disconnected: [
    "Cannot reach the server",
    "Check that it is running, and that your network or port forward is up. The page keeps trying.",
  ],
  database: [
    "The service cannot use its database",
    "The service itself answers. Check its database and that the disk has room; it then catches up by itself.",
  ],
  unauthorised: ["You are not signed in", "Your session may have ended. Sign in to come back to this view."],
  forbidden: [
    "You are not allowed to see this",
    html`Sign in as a user who may read the problems. In an application, the security rule must cover both endpoints: <code>promises</code> and <code>promisesui</code>, and <code>promisedump</code> for what is pending.`,
  ],
  unexposed: [
    "The promises endpoint is not exposed",
    html`Add <code>promises</code> to <code>management.endpoints.web.exposure.include</code> and restart. Behind a proxy, forward its path too.`,
  ],
  dumpUnexposed: [
    "The promisedump endpoint is not exposed",
    html`Add <code>promisedump</code> to <code>management.endpoints.web.exposure.include</code> and restart. Behind a proxy, forward its path too.`,
  ],
  missing: [
    "Nothing is at this address",
    "A problem is gone once it has been forgotten or deleted, or has aged out, or when the application that kept it restarts.",
  ],
  refused: ["The server refused the request", "Go back to all problems, and change the filters."],
  unreadable: [
    "Cannot read the answer",
    "Reload the page. If that does not help, check that no proxy or sign-in page answers in the server's place.",
  ],
};

/**
 * What stands in the place of a view or a list that has nothing to show.
 * @param {"h1" | "h3"} level
 * @param {string} heading
 * @param {ComponentChildren} advice
 * @param {ComponentChildren} [action]
 */
export const state = (level, heading, advice, action) => html`
  <div class="state"><${level}>${heading}<//><p>${advice}</p>${action}</div>`;

export const loading = () => html`
  <div class="loading" role="status">
    ${state("h1", "Loading", "Waiting for the server's first answer. If none comes, the page will say so.")}
  </div>`;

/**
 * @param {Reason} reason
 * @param {() => void} retry
 */
function remedy(reason, retry) {
  if (reason === "missing" || reason === "refused") {
    return html`<a class="button" href=${reason === "missing" ? listHref() : "#/"}>All problems</a>`;
  }
  if (reason === "unauthorised")
    return html`<button type="button" class="primary" onClick=${signInAgain}>Sign in</button>`;
  if (reason === "unreadable") return html`<button type="button" onClick=${() => location.reload()}>Reload</button>`;
  return html`<button type="button" onClick=${retry}>Try now</button>`;
}

/**
 * @param {ApiError} error
 * @param {() => void} retry
 */
export function failed({ reason, message }, retry) {
  const [heading, advice] = ERRORS[reason];
  const action = html`${message && html`<p class="muted">${message}</p>`}${remedy(reason, retry)}`;
  return html`<div role="alert">${state("h1", heading, advice, action)}</div>`;
}

/**
 * The same advice, floating over data that could not be refreshed, so that nothing on the page moves.
 * @param {ApiError} error
 * @param {number} time of the data
 * @param {() => void} retry
 */
export function stale({ reason, message }, time, retry) {
  const [heading, advice] = ERRORS[reason];
  return html`
    <div class="notice floating" role="alert">
      ${icon("warning")}
      <p><strong>${heading}.</strong> ${advice} <small>${message} What you see is from ${moment(time)}.</small></p>
      ${remedy(reason, retry)}
    </div>`;
}
