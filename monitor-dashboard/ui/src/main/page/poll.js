import { ApiError } from "./api.js";
import { useLayoutEffect, useRef, useState } from "./lib.js";

const MAX_DELAY_MILLIS = 10_000;
const HIDDEN_MILLIS = 30_000;
/** The page waits this many times as long as a load took, so that it never keeps a struggling server busy. */
const REST_FACTOR = 4;

/**
 * @template T
 * @typedef {object} Polled
 * @property {T} [data] the last answer, which a later error leaves in place
 * @property {number} [time] when that answer came
 * @property {ApiError} [error]
 */

/**
 * Loads at once and then repeatedly, one load at a time, and as a rule only while the tab is visible.
 * @template T
 * @param {() => Promise<T>} load
 * @param {object} options
 * @param {string} options.subject what is loaded; data of another subject is never returned
 * @param {string} [options.query] a change loads again, and the old data stays meanwhile
 * @param {number} options.interval milliseconds between loads; 0 stops at the first success
 * @param {boolean} [options.whileHidden] also loads now and then in a hidden tab, whose title has a count
 * @returns {Polled<T> & { refresh: () => void }}
 */
export function usePoll(load, { subject, query, interval, whileHidden }) {
  const [state, setState] = useState(/** @type {Polled<T> & { subject?: string }} */ ({}));
  const [round, setRound] = useState(0);
  const latest = useRef(load);
  latest.current = load;
  const answered = useRef("");

  useLayoutEffect(() => {
    const request = JSON.stringify([subject, query, round]);
    // Pausing must not bring one more change.
    if (!interval && answered.current === request) return;
    const stop = new AbortController();
    let timer = 0;
    let failures = 0;

    /** @param {number} delay */
    function again(delay) {
      function wake() {
        const resume = () => {
          clearTimeout(timer);
          document.removeEventListener("visibilitychange", resume);
          run();
        };
        document.addEventListener("visibilitychange", resume, { signal: stop.signal });
        if (whileHidden) timer = setTimeout(resume, HIDDEN_MILLIS);
      }
      timer = setTimeout(() => (document.hidden ? wake() : run()), Math.min(delay, MAX_DELAY_MILLIS));
    }

    async function run() {
      const started = performance.now();
      try {
        const data = await latest.current();
        if (stop.signal.aborted) return;
        failures = 0;
        answered.current = request;
        setState({ subject, data, time: Date.now() });
        if (interval) again(Math.max(interval, (performance.now() - started) * REST_FACTOR));
      } catch (thrown) {
        if (stop.signal.aborted) return;
        const error = thrown instanceof ApiError ? thrown : new ApiError("unreadable", `${thrown}`);
        setState((old) => ({ ...(old.subject === subject && old), subject, error }));
        // Asking again without credentials could open the browser's password prompt each time.
        if (error.reason !== "unauthorised") again(1000 * 2 ** failures++);
      }
    }

    run();
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [subject, query, interval, round]);

  return { ...(state.subject === subject && state), refresh: () => setRound((count) => count + 1) };
}
