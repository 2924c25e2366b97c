/** @import { Failure, Kind } from "./model.js" */

/** @type {Kind[]} */
export const ALARMS = ["unhandled", "stuck", "blocked"];
/** @type {Kind[]} */
export const KINDS = [...ALARMS, "discarded"];

const exact = new Intl.NumberFormat("en");
const short = new Intl.NumberFormat("en", { notation: "compact", maximumFractionDigits: 1 });
const precise = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const dateTime = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "long" });
let clockOffset = 0;

/** @param {number} value */
export const number = (value) => exact.format(value);

/** @param {number} value */
export const compact = (value) => (value < 10_000 ? exact : short).format(value);

/**
 * @param {number} count
 * @param {string} noun
 */
export const plural = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} word */
export const capital = (word) => word.charAt(0).toUpperCase() + word.slice(1);

/** @param {number[]} values */
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/**
 * Ages count from the server's clock, since the browser's may be wrong.
 * @param {string} time
 */
export function setServerTime(time) {
  clockOffset = Date.parse(time) - Date.now() || 0;
}

/** @param {number} seconds */
export function span(seconds) {
  if (seconds < 60) return `${Math.floor(seconds)} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  if (seconds < 172_800) return `${Math.floor(seconds / 3600)} h`;
  return `${Math.floor(seconds / 86_400)} days`;
}

/** @param {string} time */
export function ago(time) {
  const seconds = (Date.now() + clockOffset - Date.parse(time)) / 1000;
  return seconds < 5 ? "just now" : `${span(seconds)} ago`;
}

/** @param {string | number} time */
export const moment = (time) => dateTime.format(new Date(time));

/** @param {number} micros */
export function duration(micros) {
  if (micros < 1000) return `${Math.round(micros)} \u00b5s`;
  if (micros < 1e6) return `${precise.format(micros / 1000)} ms`;
  return micros < 6e7 ? `${precise.format(micros / 1e6)} s` : span(micros / 1e6);
}

/** @param {Record<string, string | number>} params empty ones are left out */
export function queryString(params) {
  const entries = Object.entries(params).flatMap(([name, value]) => (value ? [[name, `${value}`]] : []));
  return entries.length > 0 ? `?${new URLSearchParams(entries)}` : "";
}

/** @param {string} className */
const simpleName = (className) => className.slice(className.lastIndexOf(".") + 1);

/**
 * The page's word for an incident's state. "Handled" beside the kind "Unhandled" would read as a contradiction.
 * @param {string} state
 */
export const stateName = (state) => (state === "handled" ? "recovered" : state);

/** @param {Failure & { kind: Kind, source?: string }} problem */
export function title({ exception, kind, source }) {
  if (exception) return simpleName(exception);
  return kind === "blocked" ? "Blocked handler" : `${capital(kind)} ${source === "future" ? "future" : "promise"}`;
}
