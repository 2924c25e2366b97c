/** @import { Incident, ProblemDetail, Route } from "./model.js" */
import { duration, moment } from "./format.js";
import { icon } from "./icons.js";
import { html, useRef } from "./lib.js";
import { amend } from "./route.js";
import { badge, card, facts, timeAgo } from "./widgets.js";

/**
 * An incident's name in the URL. Numbers are unique only within one run of one instance.
 * @param {Incident} incident
 */
const keyOf = ({ number, instance, time }) => (instance ? `${number}-${Date.parse(time)}-${instance}` : `${number}`);

/**
 * The incident to show: the one in the URL, or else the latest with a full trace when the view opened. It stays,
 * even once newer ones have pushed it out of the server's list.
 * @param {Incident[]} incidents
 * @param {Route} route
 */
export function useIncident(incidents, route) {
  const shown = useRef(/** @type {Incident | undefined} */ (undefined));
  const asked = route.params.get("incident");
  const known = shown.current ? [...incidents, shown.current] : incidents;
  /** @param {string | null | undefined} key */
  const find = (key) => known.find((incident) => keyOf(incident) === key);
  shown.current =
    find(asked) ?? find(shown.current && keyOf(shown.current)) ?? incidents.find(({ full }) => full) ?? incidents[0];
  return { incident: shown.current, gone: asked !== null && !find(asked) };
}

/**
 * @param {string} traceId
 * @param {string | null | undefined} template comes from the monitored application, so only a web address is linked
 */
function traceLink(traceId, template) {
  const url = template?.replaceAll("{traceId}", encodeURIComponent(traceId));
  if (!url || !/^(https?:\/)?\//i.test(url)) return html`<code>${traceId}</code>`;
  return html`<a href=${url} target="_blank" rel="noreferrer"><code>${traceId}</code>${icon("external")}</a>`;
}

/** @param {string | null | undefined} text */
const code = (text) => text && html`<code>${text}</code>`;

/**
 * @param {Incident} incident
 * @param {ProblemDetail} problem
 */
export function incidentFacts(incident, { traceUrl }) {
  const { state, time, closedAt, request, traceId } = incident;
  const after = closedAt && `after ${duration(Math.max(0, Date.parse(closedAt) - Date.parse(time)) * 1000)}`;
  const context = Object.entries(incident.mdc ?? {}).map(
    ([name, value]) => html`<div><code>${name}=${value}</code></div>`,
  );
  const body = facts([
    ["Time", moment(time)],
    ["Request", code([request?.method, request?.route].filter(Boolean).join(" "))],
    ["Trace id", traceId && traceLink(traceId, traceUrl)],
    ["Thread", code(incident.thread)],
    ["Instance", code(incident.instance)],
    ["Version", code(incident.version)],
    ["Discarded", code(incident.discardedBy)],
    ["MDC", context.length > 0 && context],
  ]);
  return card(`Incident ${incident.number}`, body, html`<span class="muted">${badge(state)} ${after}</span>`);
}

/**
 * @param {Incident[]} incidents
 * @param {Incident} shown
 */
export function recentIncidents(incidents, shown) {
  const listed = incidents.includes(shown) ? incidents : [...incidents, shown];
  /** @param {Incident} incident */
  const item = (incident) => html`
    <li key=${keyOf(incident)}>
      <button type="button" data-row aria-current=${incident === shown}
        onClick=${() => amend({ incident: keyOf(incident) })}>
        <b>${incident.number}</b>
        <span class="message">${incident.instance?.replace(/^\w+:\/\/([^/]*).*/, "$1") ?? incident.message}</span>
        ${badge(incident.state)}${timeAgo(incident.time)}
      </button>
    </li>`;
  return card("Recent incidents", html`<ol class="incidents">${listed.map(item)}</ol>`);
}
