/** @import { Listing, Problem, Timeline } from "./model.js" */
/** @import { Selection } from "./selection.js" */
import { periodOf, sparkline, within } from "./chart.js";
import { capital, compact, number, plural, stateName, title } from "./format.js";
import { html, useRef } from "./lib.js";
import { lines } from "./lines.js";
import { problemHref } from "./route.js";
import { SelectionBar, useSelection } from "./selection.js";
import { badge, isSelected, Steady, statusBadge, timeAgo } from "./widgets.js";

/**
 * Whether the reader is at work in the table: pointing, focused, selecting or scrolled down.
 * @param {HTMLElement | null} table
 */
const inUse = (table) =>
  table !== null &&
  (table.matches(":hover, :focus-within") || isSelected(table) || table.getBoundingClientRect().top < 0);

/**
 * The new problems in the old order. Newcomers keep the place that the server gave them.
 * @param {Problem[]} problems
 * @param {Problem[]} before
 */
function inOldOrder(problems, before) {
  const current = new Map(problems.map((problem) => [problem.id, problem]));
  const known = new Set(before.map(({ id }) => id));
  const staying = before.flatMap(({ id }) => current.get(id) ?? []).values();
  return problems.map((problem) => (known.has(problem.id) && staying.next().value) || problem);
}

/** @param {MouseEvent & { currentTarget: HTMLElement }} event */
function openRow({ target, currentTarget }) {
  if (target instanceof Element && !target.closest("a, label") && !isSelected(currentTarget)) {
    currentTarget.querySelector("a")?.click();
  }
}

/**
 * @param {Problem} problem
 * @param {Timeline} timeline
 * @param {Selection | null} selection
 */
function row(problem, timeline, selection) {
  const { id, kind, status, application, instances, count, open, lost } = problem;
  const states = [open && `${compact(open)} open`, lost && `${compact(lost)} lost`].filter(Boolean).join(", ");
  return html`
    <tr key=${id} data-id=${id} data-tone=${kind} onClick=${openRow}>
      <td class="what">
        ${selection && html`<label class="tick"><input type="checkbox" aria-label="Select ${title(problem)}" checked=${selection.has(id)} onChange=${() => selection.toggle(id)} /></label>`}
        <div class="name">
          <a href=${problemHref(id)} title=${problem.exception} data-row>${title(problem)}</a>
          <span class="message"><${Steady}>${problem.message}<//></span>
        </div>
        <div class="where">
          ${badge(kind)}
          ${(problem.new || status !== "unresolved") && statusBadge(problem)}
          ${application && html`<span class="application"><bdi>${application}</bdi>${instances ? ` on ${plural(instances, "instance")}` : ""}</span>`}
          <${Steady}>${lines(problem)}<//>
        </div>
      </td>
      <td class="trend">${sparkline(within(problem.activity, timeline))}</td>
      <td class="count numeric">
        <b title=${number(count)}>${compact(count)}</b>
        <small>${kind !== "discarded" && (states || stateName("handled"))}</small>
      </td>
      <td class="seen numeric">${timeAgo(problem.lastSeen)}</td>
    </tr>`;
}

/**
 * Rows change places only while nobody is using them, or when `order`, which stands for the filters, changes.
 * @param {{ listing: Listing, order: string, service: boolean, refresh: () => void }} props
 */
export function ProblemTable({ listing, order, service, refresh }) {
  const table = useRef(/** @type {HTMLElement | null} */ (null));
  const drawn = useRef({ order, problems: listing.problems });
  const hold = drawn.current.order === order && inUse(table.current);
  const problems = hold ? inOldOrder(listing.problems, drawn.current.problems) : listing.problems;
  drawn.current = { order, problems };
  const selection = useSelection(problems);

  /** @param {boolean} discarded */
  const rows = (discarded) =>
    problems
      .filter(({ kind }) => (kind === "discarded") === discarded)
      .map((it) => row(it, listing.timeline, service ? selection : null));
  const quiet = rows(true);
  return html`
    ${service && html`<${SelectionBar} selection=${selection} refresh=${refresh} />`}
    ${
      problems.length > 0 &&
      html`
    <table class="problems ${service ? "ticking" : ""}" ref=${table}>
      <thead>
        <tr>
          <th scope="col" class="what">
            ${service && html`<label class="tick"><input type="checkbox" aria-label="Select all" checked=${selection.all} onChange=${() => selection.setAll(!selection.all)} /></label>`}
            ${plural(listing.matched, "problem")}
          </th>
          <th scope="col" class="trend">${capital(periodOf(listing.timeline))}</th>
          <th scope="col" class="count numeric">Incidents</th>
          <th scope="col" class="seen numeric">Last seen</th>
        </tr>
      </thead>
      <tbody>${rows(false)}</tbody>
      ${
        quiet.length > 0 &&
        html`
          <tbody class="quiet">
            <tr class="group"><th scope="rowgroup" colspan="4">Discarded along the way: no alarm</th></tr>
            ${quiet}
          </tbody>`
      }
    </table>`
    }`;
}
