/** @import { Incident, Problem } from "./model.js" */
import { html } from "./lib.js";

/** @typedef {"promise" | "stage" | "task" | "scheduled" | "listenable" | "kafka" | "deferred" | "other"} Family */

/** @type {Record<string, Family>} */
const FAMILIES = {
  CompletableFuture: "stage",
  FutureTask: "task",
  ForkJoinTask: "task",
  ScheduledFuture: "scheduled",
  ListenableFuture: "listenable",
  KafkaFuture: "kafka",
  Deferred: "deferred",
};

/**
 * An instance that names no type watches only CompletableFuture. Any other type is at least a Future.
 * @param {Problem} problem
 * @returns {Family}
 */
const familyOf = ({ source, futureType }) =>
  source !== "future" ? "promise" : (FAMILIES[futureType ?? "CompletableFuture"] ?? "other");

/** @type {Record<Family, () => import("preact").ComponentChildren>} */
const UNHANDLED = {
  promise: () =>
    html`Nothing handled this rejection. Return the promise to the caller (from a handler, with <code>flatMap</code>), or end its chain with <code>otherwise</code> or <code>done()</code>.`,
  stage: () =>
    html`Nothing looked at this <code>CompletableFuture</code>'s result. Return it to the caller (from a callback, with <code>thenCompose</code>), <code>join()</code> it, or end its chain with <code>exceptionally</code> or <code>handle</code>.`,
  task: () =>
    html`The task's exception is kept in its <code>Future</code>, and nothing read it. Call <code>get()</code> on that, or catch the exception inside the task. If nobody needs the result, start the task with <code>execute</code>, which passes a failure to the thread's handler.`,
  scheduled: () =>
    html`A scheduled task keeps its exception in its <code>ScheduledFuture</code>, and a periodic one never runs again. Put the task's body in a <code>try</code> whose <code>catch</code> logs the exception.`,
  listenable: () =>
    html`Nothing looked at this <code>ListenableFuture</code>'s result. Return it to the caller, call <code>get()</code>, or use <code>Futures.addCallback</code> or <code>Futures.catching</code>.`,
  kafka: () =>
    html`Nothing looked at the result of this Kafka call. Call <code>get()</code> on its future, or give it a callback that checks for an exception.`,
  deferred: () =>
    html`Nothing awaited this <code>Deferred</code>. Call <code>await()</code>, or start the coroutine with <code>launch</code> if nobody needs its result.`,
  other: () => html`Nothing looked at this future's result. Return it to the caller, read it, or give it a callback.`,
};

/** @type {Partial<Record<Family, string>>} */
const TIMEOUTS = { promise: "timeout", stage: "orTimeout", listenable: "Futures.withTimeout", deferred: "withTimeout" };

/**
 * @param {Family} family
 * @param {string | null | undefined} by an operation's name, or a reason in words
 */
function discarded(family, by) {
  const cause =
    by && /\s/.test(by)
      ? html`This failure raises no alarm: <bdi>${by}</bdi>.`
      : html`${by ? html`<code>${by}</code>` : "A combinator"} dropped this failure, which is often as intended.`;
  if (family === "promise") {
    return html`${cause} If it matters, give that promise a handler of its own, or collect every outcome with <code>Promises.settle</code>.`;
  }
  return family === "stage"
    ? html`${cause} If it matters, give that future an <code>exceptionally</code> or <code>handle</code> of its own.`
    : html`${cause} If it matters, read that future's result too.`;
}

/**
 * How this kind of problem is usually fixed, in the words of the API that the code uses.
 * @param {Problem} problem
 * @param {Incident | undefined} incident
 */
export function advice(problem, incident) {
  const family = familyOf(problem);
  switch (problem.kind) {
    case "unhandled":
      return problem.handled === problem.count && family === "promise"
        ? html`A handler came, but only after the grace period. Attach it when the work starts, or mark the promise with <code>handleLater()</code>.`
        : UNHANDLED[family]();
    case "stuck":
      return family === "task" || family === "scheduled"
        ? html`A thread waits for a task that has not finished. Do not wait inside a pool for tasks of the same pool, and bound the wait with <code>get(timeout, unit)</code>.`
        : html`Something waits for a result that has not come. Make every path ${family === "promise" ? "settle" : "complete"} it, the error paths too, and use <code>${TIMEOUTS[family] ?? "get(timeout, unit)"}</code> on calls to other systems.`;
    case "blocked":
      return html`This handler kept a scheduler thread from other work. Move the blocking call into <code>Promise.async</code> and return that from <code>flatMap</code>.`;
    case "discarded":
      return discarded(family, incident?.discardedBy);
  }
}
