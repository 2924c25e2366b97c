/** @import { Listing, ProblemDetail, Route, Sighting, Timeline, View, ViewProps } from "./model.js" */
import { Actions } from "./actions.js";
import { advice } from "./advice.js";
import { getProblem, listProblems } from "./api.js";
import { Chart, sinceStart, windowOf, within } from "./chart.js";
import { capital, number, plural, stateName, title } from "./format.js";
import { icon } from "./icons.js";
import { incidentFacts, recentIncidents, useIncident } from "./incidents.js";
import { html, useState } from "./lib.js";
import { lines, sourceLinker } from "./lines.js";
import { href, listHref } from "./route.js";
import { state } from "./states.js";
import { Trace } from "./trace.js";
import { waterfall } from "./waterfall.js";
import { badge, card, facts, more, PAGE_SIZE, statusBadge, timeAgo, useTitle } from "./widgets.js";

const FIRST_SIGHTINGS = 10;

/** @typedef {{ problem: ProblemDetail, timeline: Timeline, listing: Listing }} Data */

/**
 * @param {Route} route
 * @param {boolean} service
 * @returns {Promise<Data>}
 */
async function load(route, service) {
  const options = { window: service ? windowOf(route) : "" };
  // Only the list tells the application's name, the server's time and the steps of `activity`.
  const [problem, listing] = await Promise.all([
    getProblem(route.path.slice("/problems/".length), options),
    listProblems({ ...options, limit: 1 }),
  ]);
  const timeline = service ? listing.timeline : sinceStart(listing);
  return {
    problem,
    timeline: { ...timeline, counts: { [problem.kind]: within(problem.activity, timeline) } },
    listing,
  };
}

/** @param {{ sightings: Sighting[] }} props */
function SeenOn({ sightings }) {
  const [rows, setRows] = useState(FIRST_SIGHTINGS);
  const shown = sightings.toSorted((a, b) => b.count - a.count || a.instance.localeCompare(b.instance)).slice(0, rows);
  const body = html`
    <ul class="sightings">
      ${shown.map(
        ({ instance, count, lastSeen }) => html`
          <li key=${instance}>
            <a href=${href("/instances", { q: instance })}>${instance.replace(/^\w+:\/\//, "")}</a>
            <b>${number(count)}</b>${timeAgo(lastSeen)}
          </li>`,
      )}
    </ul>
    ${more(shown.length, sightings.length, () => setRows(rows + PAGE_SIZE))}`;
  return card(`Seen on ${plural(sightings.length, "instance")}`, body);
}

/**
 * @param {string} time
 * @param {string | null | undefined} release
 */
const seen = (time, release) => html`${timeAgo(time)}${release && html` in <code>${release}</code>`}`;

/**
 * @param {Data} data
 * @param {boolean} service
 */
function history({ problem, timeline }, service) {
  const { status, statusChanged } = problem;
  const counts = /** @type {const} */ (["open", "handled", "lost"]).filter((name) => problem[name] > 0);
  const body = html`
    <${Chart} timeline=${timeline} kinds=${[problem.kind]} service=${service} />
    ${facts([
      ["State", counts.map((name) => `${number(problem[name])} ${stateName(name)}`).join(", ")],
      ["Last seen", seen(problem.lastSeen, problem.lastRelease)],
      ["First seen", seen(problem.firstSeen, problem.firstRelease)],
      [capital(status ?? ""), status && status !== "unresolved" && statusChanged && timeAgo(statusChanged)],
      ["Id", html`<code>${problem.id}</code>`],
    ])}`;
  return card(plural(problem.count, "incident"), body);
}

/** @param {ViewProps<Data>} props */
function ProblemPage({ data, route, service, refresh }) {
  const { problem, listing } = data;
  const application = problem.application ?? listing.instance.application;
  const { incident, gone } = useIncident(problem.incidents, route);
  const { message } = incident ?? problem;
  const link = service
    ? sourceLinker(problem.sourceUrl, incident ?? {})
    : sourceLinker(listing.sourceUrl, listing.instance);
  useTitle(title(problem), listing.attention);
  return html`
    <a class="back" href=${listHref()} aria-keyshortcuts="Escape">${icon("back")}All problems</a>
    <div class="heading problem">
      <div>
        <h1 title=${problem.exception}>${title(problem)}</h1>
        ${message && html`<p class="message" tabindex="0">${message}</p>`}
        <p class="where">
          ${badge(problem.kind)}
          ${statusBadge(problem)}
          ${problem.source === "future" && html`<span class="badge">${problem.futureType ?? "CompletableFuture"}</span>`}
          ${application && html`<span class="application">${application}</span>`}
          </p>
        <p class="where">${lines(incident ?? problem, link)}</p>
      </div>
      <${Actions} ...${{ problem, incident, service, refresh }} />
    </div>
    <div class="columns">
      <div>
        ${gone && incident && html`<p class="notice">${icon("warning")}The linked incident is no longer kept. This is another of the same problem.</p>`}
        ${incident?.explanation && html`<div class="notice explanation">${icon("warning")}<p tabindex="0">${incident.explanation}</p></div>`}
        <div class="advice">${icon("hint")}<p><strong>The usual fix.</strong> ${advice(problem, incident)}</p></div>
        ${
          incident
            ? html`<${Trace} incident=${incident} link=${link} />`
            : card(
                "Trace",
                state(
                  "h3",
                  "No trace yet",
                  "The incidents were counted without details. Leave this page open: the next trace appears here.",
                ),
              )
        }
        ${incident?.steps?.length ? waterfall(incident.steps) : null}
      </div>
      <div>
        ${incident && incidentFacts(incident, problem)}
        ${history(data, service)}
        ${incident && recentIncidents(problem.incidents, incident)}
        ${problem.seenOn?.length ? html`<${SeenOn} sightings=${problem.seenOn} />` : null}
      </div>
    </div>`;
}

/** @type {View<Data>} */
export const problemView = { load, draw: ProblemPage };
