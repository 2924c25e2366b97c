/** @import { Route, View, ViewProps } from "./model.js" */
import { ApiError, connect } from "./api.js";
import { applicationsView, instancesView } from "./fleet.js";
import { Header } from "./header.js";
import { onKey } from "./keys.js";
import { html, render, useErrorBoundary, useLayoutEffect, useState } from "./lib.js";
import { overview } from "./overview.js";
import { pendingView } from "./pending.js";
import { usePoll } from "./poll.js";
import { problemView } from "./problem.js";
import { arrive, returnFromSignIn, useRoute } from "./route.js";
import { failed, loading, stale } from "./states.js";

/**
 * Milliseconds between refreshes. An application's list is the quickest: with the monitor's grace period of a second,
 * a dropped failure is on the screen within two.
 * @param {View<unknown>} view
 * @param {boolean} service
 */
const intervalOf = (view, service) => (service || view === pendingView ? 2000 : view === overview ? 500 : 1000);

/** @type {View<unknown>} */
const nowhere = { load: () => Promise.reject(new ApiError("missing", "")), draw: () => null };

/**
 * @param {Route} route
 * @param {boolean} service
 * @returns {View<unknown>}
 */
function viewOf({ path }, service) {
  if (path === "/") return overview;
  if (/^\/problems\/[\w-]+$/.test(path)) return problemView;
  if (!service && path === "/pending") return pendingView;
  if (service && path === "/applications") return applicationsView;
  if (service && path === "/instances") return instancesView;
  return nowhere;
}

/** @param {ViewProps<unknown> & { view: View<unknown> }} props */
function Screen({ view, ...props }) {
  const [crash] = useErrorBoundary((error) => console.error(error));
  useLayoutEffect(arrive, []);
  return crash ? failed(new ApiError("unreadable", `${crash}`), props.refresh) : html`<${view.draw} ...${props} />`;
}

function App() {
  const route = useRoute();
  const [paused, setPaused] = useState(false);
  const config = usePoll(connect, { subject: "config", interval: 0 });
  const service = config.data?.source === "service";
  const view = viewOf(route, service);
  const polled = usePoll(async () => config.data && view.load(route, service), {
    subject: config.data ? route.path : "",
    query: `${route.params}`,
    interval: paused || !config.data ? 0 : intervalOf(view, service),
    whileHidden: service && view === overview,
  });
  const { error, refresh } = config.data ? polled : config;
  const { data, time } = polled;
  return html`
    <${Header} path=${route.path} service=${service} connected=${Boolean(config.data)} paused=${paused} onPause=${() => setPaused(!paused)}
      failing=${Boolean(error) && error?.reason !== "missing" && error?.reason !== "dumpUnexposed"} />
    <main tabindex="-1">
      ${
        data
          ? html`<${Screen} key=${route.path} ...${{ view, data, route, service, refresh }} />`
          : error
            ? failed(error, refresh)
            : loading()
      }
      ${data && error && time && stale(error, time, refresh)}
    </main>`;
}

history.scrollRestoration = "manual";
returnFromSignIn();
addEventListener("keydown", onKey);
document.getElementById("starting")?.remove();
render(html`<${App} />`, document.body);
