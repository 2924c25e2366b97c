/** @import { Route } from "./model.js" */
import { queryString } from "./format.js";
import { useLayoutEffect, useState } from "./lib.js";
import { recall, remember } from "./storage.js";

const CHANGED = "promisewatch:route";

/** Where the reader left the list of problems. */
let list = { hash: "#/", scroll: 0, problem: "" };

/** @returns {Route} */
function currentRoute() {
  const [, path, query] = /^#?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  return { path: path || "/", params: new URLSearchParams(query) };
}

/**
 * @param {string} path
 * @param {Record<string, string | number>} [params] empty ones are left out
 */
export const href = (path, params = {}) => `#${path}${queryString(params)}`;

/** @param {string} id */
export const problemHref = (id) => `#/problems/${encodeURIComponent(id)}`;

/** The list of problems, with the filters that it last had. */
export const listHref = () => list.hash;

/**
 * Changes some parameters of this view. The history entry is replaced, so that Back leaves the view.
 * @param {Record<string, string | number>} changes
 */
export function amend(changes) {
  const { path, params } = currentRoute();
  history.replaceState(null, "", href(path, { ...Object.fromEntries(params), ...changes }));
  dispatchEvent(new Event(CHANGED));
}

/**
 * A parameter that has one of a few values; anything else counts as the first.
 * @template {string} T
 * @param {Route} route
 * @param {string} name
 * @param {readonly T[]} allowed
 */
export const choice = (route, name, allowed) =>
  /** @type {T} */ (allowed.find((value) => value === route.params.get(name)) ?? allowed[0]);

/** Goes through the host's sign-in, whose form drops the hash, and comes back to this view. */
export function signInAgain() {
  remember("return", location.hash, "sessionStorage");
  location.reload();
}

/** A link that was opened while signed out leaves its hash on the sign-in form's URL, and nowhere else. */
function hashOfSignInForm() {
  const from = globalThis.navigation?.activation?.from?.url;
  return from ? /^[^#]*\/login(#\/.*)$/.exec(from)?.[1] : undefined;
}

export function returnFromSignIn() {
  const hash = recall("return", "sessionStorage") || hashOfSignInForm();
  if (!hash) return;
  remember("return", "", "sessionStorage");
  if (!location.hash) history.replaceState(null, "", hash);
}

export function useRoute() {
  const [route, setRoute] = useState(currentRoute);
  useLayoutEffect(() => {
    const update = () => {
      if (route.path === "/") {
        list = { hash: href("/", Object.fromEntries(route.params)), scroll: scrollY, problem: location.hash };
      }
      setRoute(currentRoute());
    };
    const events = ["hashchange", CHANGED];
    for (const event of events) addEventListener(event, update);
    return () => {
      for (const event of events) removeEventListener(event, update);
    };
  }, [route]);
  return route;
}

/** Places scroll and focus in a view that has just been drawn: where the reader left the list, or else at the top. */
export function arrive() {
  const back = (location.hash || "#/") === list.hash;
  const row = back ? document.querySelector(`a[data-row][href="${CSS.escape(list.problem)}"]`) : null;
  scrollTo(0, back ? list.scroll : 0);
  const target = row ?? document.querySelector("main");
  if (target instanceof HTMLElement) target.focus({ preventScroll: true });
}
