/** @import { Application, Instance, View, ViewProps } from "./model.js" */
import { agentFault } from "./agent.js";
import { listInstances, listProblems } from "./api.js";
import { duration, number, plural } from "./format.js";
import { html, useState } from "./lib.js";
import { amend, choice, href } from "./route.js";
import { state } from "./states.js";
import { badge, more, PAGE_SIZE, Search, Steady, select, timeAgo, toggles, useTitle } from "./widgets.js";

/** @type {Partial<Record<Instance["status"], string>>} */
const REMEDIES = {
  down: "Check that it runs, and that the service can reach this URL.",
  slow: "Check its load and the network.",
  unauthorised: "Check the credentials that the service has for it.",
  invalid: "Check that this is its Actuator base URL, and that it exposes the promises endpoint.",
};
const byName = new Intl.Collator("en", { numeric: true }).compare;

const noInstances = () =>
  state(
    "h3",
    "No instances yet",
    html`Set <code>promisewatch.dashboard.instances[0].url</code> to an application's Actuator base URL, or set an <code>ingest-token</code> and let applications push. Then restart the service.`,
  );

/**
 * @param {string} name
 * @param {string} summary
 */
const heading = (name, summary) =>
  html`<div class="heading"><div><h1>${name}</h1><p class="muted">${summary}</p></div></div>`;

/** @param {Application} application */
const applicationRow = ({ name, instances, up, problems }) => html`
  <tr key=${name}>
    <th scope="row"><a href=${href("/", { application: name })} data-row>${name}</a></th>
    <td class="numeric" data-label="Problems">${number(problems)}</td>
    <td class="numeric" data-label="Instances">
      <span class="dot" data-tone=${instances === 0 ? "waiting" : up === instances ? "up" : up > 0 ? "slow" : "down"} />
      <a href=${href("/instances", { application: name })}>${number(up)} of ${number(instances)} up</a>
    </td>
  </tr>`;

/** @param {ViewProps<Application[]>} props */
function Applications({ data }) {
  useTitle("Applications");
  const instances = html`<a class="button" href="#/instances">See the instances</a>`;
  return html`
    ${heading("Applications", plural(data.length, "application"))}
    <section class="card" aria-label="Applications">
      <h2 class="unseen">Problems and instances of each application</h2>
      ${
        data.length === 0
          ? state(
              "h3",
              "No application has reported yet",
              "One is listed as soon as an instance of it answers.",
              instances,
            )
          : html`
            <table class="fleet">
              <thead>
                <tr>
                  <th scope="col">Application</th>
                  <th scope="col" class="numeric">Problems</th>
                  <th scope="col" class="numeric">Instances</th>
                </tr>
              </thead>
              <tbody>${data.toSorted((a, b) => byName(a.name, b.name)).map(applicationRow)}</tbody>
            </table>`
      }
    </section>`;
}

/** @param {Instance} instance */
function instanceRow(instance) {
  const { url, runId, pushed, status, cause, application, release, open, startedAt, lastSuccess, pollMillis } =
    instance;
  const remedy = pushed && status === "down" ? "Check that it runs; its log says why a push fails." : REMEDIES[status];
  const fault = agentFault(instance);
  return html`
    <tr key=${pushed ? runId : url}>
      <th scope="row">
        <code>${url}</code>
        ${cause && html`<small class="cause"><${Steady}>${cause}<//></small>`}
        ${remedy && html`<small>${remedy}</small>`}
        ${fault && html`<small class="unwatched">${fault}</small>`}
      </th>
      <td>${badge(status)}</td>
      <td>${application && html`<a href=${href("/", { application })} data-row>${application}</a>`}${release && html`<small>${release}</small>`}</td>
      <td class="numeric" data-label="Open">${open != null && number(open)}</td>
      <td class="numeric" data-label="Started">${startedAt && timeAgo(startedAt)}</td>
      <td class="numeric" data-label="Last heard">${timeAgo(lastSuccess)}</td>
      <td class="numeric" data-label="Poll took">${pollMillis != null && (pollMillis < 1 ? "<1 ms" : duration(pollMillis * 1000))}</td>
    </tr>`;
}

/** @param {Instance} instance */
const isFailing = ({ status }) => status !== "up" && status !== "ended";

/** @type {Record<string, (instance: Instance) => unknown>} */
const FILTERS = { failing: isFailing, unwatched: agentFault, up: ({ status }) => status === "up" };

/** @param {Instance[]} instances */
const instanceTable = (instances) => html`
  <table class="fleet">
    <thead>
      <tr>
        ${["Instance", "Status", "Application"].map((name) => html`<th scope="col">${name}</th>`)}
        ${["Open", "Started", "Last heard", "Poll took"].map((name) => html`<th scope="col" class="numeric">${name}</th>`)}
      </tr>
    </thead>
    <tbody>${instances.map(instanceRow)}</tbody>
  </table>`;

/** @param {ViewProps<Instance[]>} props */
function Instances({ data, route }) {
  const [rows, setRows] = useState(PAGE_SIZE);
  const q = route.params.get("q") ?? "";
  const application = route.params.get("application") ?? "";
  const status = choice(route, "status", ["", ...Object.keys(FILTERS)]);
  const words = q.trim().toLowerCase();
  const matching = data
    .filter((it) => !status || FILTERS[status]?.(it))
    .filter((it) => !application || it.application === application)
    .filter((it) => [it.url, it.application, it.status, it.cause].some((text) => text?.toLowerCase().includes(words)))
    .sort((a, b) => Number(isFailing(b)) - Number(isFailing(a)) || byName(a.url, b.url));
  const names = [...new Set([application, ...data.map((it) => it.application ?? "")])].filter(Boolean).sort(byName);
  /** @type {[string, string][]} */
  const statuses = [
    ["", "All"],
    ["failing", "Not reporting"],
    ["unwatched", "Futures not watched"],
    ["up", "Up"],
  ];
  const clear = html`<a class="button" href="#/instances">Clear filters</a>`;
  useTitle("Instances");
  return html`
    ${heading("Instances", `${number(data.filter((it) => it.status === "up").length)} of ${number(data.filter((it) => it.status !== "ended").length)} up`)}
    <section class="card" aria-label="Instances">
      <h2 class="unseen">What was last heard of each instance</h2>
      <div class="toolbar" role="search">
        <${Search} label="Search URL, application or cause" value=${q}
          onSearch=${(/** @type {string} */ text) => amend({ q: text })} />
        ${toggles("Status", status, statuses, (value) => amend({ status: value }))}
        ${select(
          "Application",
          application,
          ["", ...names].map((name) => [name, name || "All applications"]),
          (value) => amend({ application: value }),
        )}
      </div>
      ${
        matching.length > 0
          ? instanceTable(matching.slice(0, rows))
          : data.length > 0
            ? state("h3", "No instance matches", "Try other words, or clear the filters.", clear)
            : noInstances()
      }
      ${more(rows, matching.length, () => setRows(rows * 2))}
    </section>`;
}

/** @type {View<Application[]>} */
export const applicationsView = {
  load: async () => (await listProblems({ limit: 1 })).applications ?? [],
  draw: Applications,
};

/** @type {View<Instance[]>} */
export const instancesView = { load: listInstances, draw: Instances };
