/** @import { Config, Instance, Incident, Listing, PendingDump, ProblemDetail, Stack, Status } from "./model.js" */
import { capital, queryString, setServerTime } from "./format.js";

const SCHEMA = 1;
const TIMEOUT_MILLIS = 10_000;

/** @typedef {"disconnected" | "database" | "unauthorised" | "forbidden" | "unexposed" | "dumpUnexposed" | "missing" | "refused" | "unreadable"} Reason */

/** A request that failed, with the reason that decides what the page advises. */
export class ApiError extends Error {
  /**
   * @param {Reason} reason
   * @param {string} message
   */
  constructor(reason, message) {
    super(message);
    this.reason = reason;
  }
}

// fetch refuses a URL with credentials, which a relative one would inherit from http://user:password@host/.
const page = location.origin + location.pathname;
const configUrl = new URL(new URL("config.json", import.meta.url).pathname, page).href;
let problemsUrl = "";
let dumpUrl = "";

/** @type {Record<number, Reason>} */
const REASONS = { 401: "unauthorised", 403: "forbidden", 404: "missing", 400: "refused", 405: "refused" };

/**
 * @param {string} url
 * @param {RequestInit} [init]
 */
async function send(url, init = {}) {
  try {
    return await fetch(url, {
      ...init,
      headers: { Accept: "application/json", "X-Requested-With": "XMLHttpRequest", ...init.headers },
      cache: "no-store",
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MILLIS),
    });
  } catch (error) {
    const late = error instanceof DOMException && error.name === "TimeoutError";
    throw new ApiError("disconnected", late ? `No answer within ${TIMEOUT_MILLIS / 1000} s.` : "The request failed.");
  }
}

/** @param {Response} response */
async function accepted(response) {
  if (response.type === "opaqueredirect") throw new ApiError("unauthorised", "The request was redirected.");
  if (response.ok) return response;
  const body = await response.json().catch(() => null);
  if (body?.database) throw new ApiError("database", `${capital(`${body.error}`)}.`);
  const detail = typeof body?.error === "string" ? `: ${body.error}` : "";
  throw new ApiError(REASONS[response.status] ?? "disconnected", `HTTP ${response.status}${detail}.`);
}

/** @param {string} url */
async function get(url) {
  const response = await accepted(await send(url));
  return response.json().catch((error) => {
    throw error instanceof SyntaxError
      ? new ApiError("unreadable", "The answer is not JSON.")
      : new ApiError("disconnected", "The answer broke off.");
  });
}

/**
 * @param {string} method
 * @param {string} url
 * @param {object} [body]
 */
async function write(method, url, body) {
  // Read anew: signing in again, in any tab, replaces the token.
  const { csrf } = /** @type {Config} */ (await get(configUrl));
  /** @param {string} token */
  const attempt = (token) => {
    const headers = { ...(csrf && { [csrf.header]: token }), ...(body && { "Content-Type": "application/json" }) };
    return send(url, { method, headers, body: body && JSON.stringify(body) });
  };
  const response = await attempt(csrf?.token ?? "");
  // That token is masked. Spring Security's csrf.spa() wants the cookie's, and no answer tells which a host uses.
  const unmasked = /(?:^|; )XSRF-TOKEN=([\w-]+)/.exec(document.cookie)?.[1];
  return csrf && unmasked && [401, 403].includes(response.status) ? attempt(unmasked) : response;
}

/** Asks the host which source it is, and where its API lies. Comes before any other call. */
export async function connect() {
  const config = /** @type {Config} */ (await get(configUrl));
  if (!config.api) throw new ApiError("unexposed", "");
  problemsUrl = new URL(config.api, page).href;
  dumpUrl = config.dump ? new URL(config.dump, page).href : "";
  return config;
}

/**
 * @param {Record<string, string | number>} filters empty ones are left out
 * @returns {Promise<Listing>}
 */
export async function listProblems(filters) {
  const listing = await get(problemsUrl + queryString(filters)).catch((error) => {
    throw error.reason === "missing" ? new ApiError("unexposed", error.message) : error;
  });
  if (listing?.schema !== SCHEMA) {
    throw new ApiError("unreadable", `The answer has schema ${listing?.schema}, and this page reads ${SCHEMA}.`);
  }
  setServerTime(listing.time);
  return listing;
}

/** @param {string} id */
const problemUrl = (id) => `${problemsUrl}/${encodeURIComponent(id)}`;

/**
 * @template {Stack} T
 * @param {T[] | null | undefined} stacks
 */
const withFrames = (stacks) => (stacks ?? []).map((stack) => ({ ...stack, frames: stack.frames ?? [] }));

/**
 * Any list of an incident may be absent, which must not cost the whole view.
 * @param {string} id
 * @param {Record<string, string>} options empty ones are left out
 * @returns {Promise<ProblemDetail>}
 */
export async function getProblem(id, options) {
  const problem = await get(problemUrl(id) + queryString(options));
  const incidents = /** @type {Incident[]} */ (problem.incidents ?? []).map((incident) => ({
    ...incident,
    kind: incident.kind ?? problem.kind,
    trace: withFrames(incident.trace),
    causes: withFrames(incident.causes),
  }));
  return { ...problem, incidents };
}

/** @returns {Promise<PendingDump>} */
export async function getPending() {
  if (!dumpUrl) throw new ApiError("dumpUnexposed", "");
  return get(dumpUrl).catch((error) => {
    throw error.reason === "missing" ? new ApiError("dumpUnexposed", error.message) : error;
  });
}

/** @returns {Promise<Instance[]>} */
export const listInstances = async () => (await get(new URL("instances", problemsUrl).href)).instances;

/** @param {string} id */
export const forget = (id) => write("DELETE", problemUrl(id)).then(accepted);

/**
 * @param {string[]} ids
 * @param {Status} status
 * @param {boolean} inNextRelease
 */
export const setStatus = (ids, status, inNextRelease) =>
  write("PUT", `${problemsUrl}/status`, { ids, status, inNextRelease }).then(accepted);

/** @param {string[]} ids */
export const deleteProblems = (ids) => write("DELETE", problemsUrl, { ids }).then(accepted);

export async function signOut() {
  const response = await write("POST", new URL("logout", page).href);
  if (response.type !== "opaqueredirect") await accepted(response);
}
