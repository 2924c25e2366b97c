/** @import { Instance, Listing, Problem, Route, View, ViewProps } from "./model.js" */
import { agentNotice, unwatchedInstances } from "./agent.js";
import { listInstances, listProblems } from "./api.js";
import { Chart, sinceStart, windowOf } from "./chart.js";
import { ALARMS, capital, KINDS, number, plural } from "./format.js";
import { html } from "./lib.js";
import { ProblemTable } from "./problem-table.js";
import { amend, choice, href } from "./route.js";
import { state } from "./states.js";
import { headline, leftOut, silentInstances } from "./totals.js";
import { MAX_QUERY, more, PAGE_SIZE, Search, select, timeAgo, toggles, useTitle } from "./widgets.js";

const MAX_LIMIT = 1000;
const SORTS = /** @type {const} */ (["lastSeen", "firstSeen", "count"]);
const SORT_NAMES = { lastSeen: "Last seen", firstSeen: "Newest", count: "Most frequent" };
const STATUSES = ["active", "unresolved", "regressed", "resolved", "ignored", "all"];

/** @param {Route} route */
function filtersOf(route) {
  return {
    q: (route.params.get("q") ?? "").slice(0, MAX_QUERY),
    kind: choice(route, "kind", /** @type {const} */ (["", ...KINDS])),
    sort: choice(route, "sort", SORTS),
    status: choice(route, "status", STATUSES),
    application: route.params.get("application") ?? "",
    rows: Math.min(Math.max(Math.floor(Number(route.params.get("rows"))) || 0, PAGE_SIZE), MAX_LIMIT),
  };
}

/** @typedef {ReturnType<typeof filtersOf>} Filters */
/** @typedef {{ listing: Listing, loaded: Filters, instances?: Instance[] }} Data */

/**
 * @param {Problem[]} problems
 * @param {Filters["sort"]} sort
 */
function sorted(problems, sort) {
  /** @param {Problem} problem */
  const rank = (problem) => (sort === "count" ? problem.count : Date.parse(problem[sort]));
  return problems.toSorted(
    (a, b) => Number(a.kind === "discarded") - Number(b.kind === "discarded") || rank(b) - rank(a),
  );
}

/**
 * @param {Route} route
 * @param {boolean} service
 * @returns {Promise<Data>}
 */
async function load(route, service) {
  const loaded = filtersOf(route);
  const { kind, sort, status, application, rows } = loaded;
  const q = loaded.q.trim();
  if (service) {
    const query = { q, kind, sort, application, status, limit: rows };
    // The list's applications miss an instance that has never answered.
    const [listing, instances] = await Promise.all([
      listProblems({ ...query, window: windowOf(route) }),
      listInstances(),
    ]);
    return { listing, loaded, instances };
  }
  // The endpoint knows one order. Any other takes all its problems, sorted here.
  const listing = await listProblems({ q, kind, limit: sort === "lastSeen" ? rows : MAX_LIMIT });
  const problems = sorted(listing.problems, sort).slice(0, rows);
  return { listing: { ...listing, problems, timeline: sinceStart(listing) }, loaded };
}

/**
 * @param {Filters} filters
 * @param {Listing} listing
 * @param {boolean} service
 */
function toolbar({ q, kind, sort, status, application }, listing, service) {
  const names = new Set([...(listing.applications ?? []).map(({ name }) => name), application]);
  names.delete("");
  return html`
    <div class="toolbar" role="search">
      <${Search} label="Search exception, message or line" value=${q}
        onSearch=${(/** @type {string} */ text) => amend({ q: text, rows: "" })} />
      ${toggles("Kind", kind, [["", "All"], ...KINDS.map(named)], (value) => amend({ kind: value, rows: "" }))}
      ${
        service && [
          select(
            "Application",
            application,
            [["", "All applications"], ...[...names].map((name) => /** @type {[string, string]} */ ([name, name]))],
            (value) => amend({ application: value, rows: "" }),
          ),
          select("Status", status, STATUSES.map(named), (value) => amend({ status: value, rows: "" })),
        ]
      }
      ${select(
        "Sort",
        sort,
        SORTS.map((value) => [value, SORT_NAMES[value]]),
        (value) => amend({ sort: value }),
      )}
    </div>`;
}

/**
 * @template {string} T
 * @param {T} value
 * @returns {[T, string]}
 */
const named = (value) => [value, capital(value)];

/**
 * @param {Data} data
 * @param {boolean} service
 */
function nothing({ listing, loaded: { q, kind, status, application } }, service) {
  if (listing.enabled === false) {
    const advice = html`Nothing is recorded. Remove <code>promisewatch.monitor.enabled=false</code> and restart.`;
    return state("h3", "The monitor is switched off", advice);
  }
  if (q || kind || (service && status !== "active" && status !== "all")) {
    const clear = html`<a class="button" href=${href("/", { application })}>Clear filters</a>`;
    return state("h3", "No problem matches", "Try other words, or clear the filters.", clear);
  }
  if (listing.agent === "off") {
    const where = service ? "On some instances, a" : "A";
    const advice = html`${where} failure of a <code>CompletableFuture</code> or of an executor's task would not show here. The notice above leads to the fix.`;
    return state(
      "h3",
      service ? "No active problems in what is watched" : "No problems in promises, and futures are not watched",
      advice,
    );
  }
  if (!service) {
    const advice =
      "Leave this page open and use the application. A failure that nobody handles appears here by itself.";
    return state("h3", "No problems", advice);
  }
  if (!listing.applications?.length) {
    const instances = html`<a class="button" href="#/instances">See the instances</a>`;
    return state("h3", "No application has reported yet", "Check that the service can reach its instances.", instances);
  }
  if (status === "all") return state("h3", "No problems", "New ones appear here as the instances report them.");
  const all = html`<a class="button" href=${href("/", { application, status: "all" })}>Include resolved and ignored</a>`;
  return state("h3", "No active problems", "New and regressed ones appear here as the instances report them.", all);
}

/** @param {ViewProps<Data>} props */
function Overview({ data, route, service, refresh }) {
  const { listing, loaded } = data;
  const { instance, totals, problems, matched } = listing;
  const { kinds, timeline } = listing.selection ?? { kinds: totals.kinds, timeline: listing.timeline };
  const name = service ? loaded.application || "All applications" : instance.application || "Application";
  const showMore = () => amend({ rows: Math.min(loaded.rows * 2, MAX_LIMIT) });
  useTitle(name, listing.attention);
  return html`
    <div class="heading">
      <div>
        <h1>${name}</h1>
        <p class="muted summary">
          ${!service && html`<span>Started ${timeAgo(instance.startedAt)}</span>`}
          ${!service && instance.version && html`<span>Version <bdi>${instance.version}</bdi></span>`}
          <span>${plural(totals.rejections, "rejection")} in all</span>
          <span>${number(totals.pending)} pending</span>
        </p>
      </div>
      ${silentInstances(data.instances ?? [], loaded.application)}
      ${unwatchedInstances(data.instances ?? [], loaded.application)}
    </div>
    ${!service && agentNotice(listing)}
    <div class="glance">
      ${headline(kinds)}
      <section class="card history" aria-label="Incidents over time">
        <${Chart} timeline=${timeline} kinds=${loaded.kind ? [loaded.kind] : ALARMS} service=${service} />
      </section>
    </div>
    <section class="card" aria-label="Problems">
      <h2 class="unseen">Problems</h2>
      ${toolbar(filtersOf(route), listing, service)}
      <${ProblemTable} listing=${listing} order=${JSON.stringify({ ...loaded, rows: 0 })} service=${service} refresh=${refresh} />
      ${problems.length === 0 && nothing(data, service)}
      ${more(problems.length, matched, loaded.rows < MAX_LIMIT ? showMore : null)}
    </section>
    ${leftOut(totals)}`;
}

/** @type {View<Data>} */
export const overview = { load, draw: Overview };
