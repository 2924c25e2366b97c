/** @import { AgentState, PendingDump, PendingGroup, View, ViewProps } from "./model.js" */
import { agentNotice } from "./agent.js";
import { getPending, listProblems } from "./api.js";
import { duration, number, plural } from "./format.js";
import { html } from "./lib.js";
import { state } from "./states.js";
import { codeLine, useTitle } from "./widgets.js";

/** @typedef {{ dump: PendingDump, agent: AgentState }} Data */

/** @param {PendingGroup} group */
function row({ site, operation, source, futureType, count, oldestMillis, signal, waiters }) {
  const waiting = (waiters ?? []).map(
    ({ thread, site }) => html`
      <li>${thread ? html`<code>${thread}</code>` : "A handler"}${site && html` at ${codeLine(site)}`}</li>`,
  );
  return html`
    <tr>
      <th scope="row">
        ${site ? codeLine(site) : html`<span class="muted">Line unknown</span>`}
        <div class="where">
          <span class="badge">${futureType ?? (source === "future" ? "Future" : "Promise")}</span>
          ${operation && html`<code>${operation}</code>`}
          ${signal && html`<span>A signal: only callbacks wait for it, so it raises no alarm</span>`}
        </div>
      </th>
      <td data-label=${waiting.length > 0 ? "Awaited by" : null}>${waiting.length > 0 && html`<ul class="waiters">${waiting}</ul>`}</td>
      <td class="numeric" data-label="Pending">${number(count)}</td>
      <td class="numeric" data-label="Oldest">${oldestMillis < 1 ? "<1 ms" : duration(oldestMillis * 1000)}</td>
    </tr>`;
}

/** @param {ViewProps<Data>} props */
function Pending({ data: { dump, agent } }) {
  const { pending, groups, omittedGroups } = dump;
  useTitle("Pending");
  return html`
    <div class="heading">
      <div><h1>Pending</h1><p class="muted">${number(pending)} in all, grouped by line</p></div>
    </div>
    ${agentNotice(agent)}
    <section class="card" aria-label="Pending">
      <h2 class="unseen">Pending promises and futures</h2>
      ${
        groups.length === 0
          ? state("h3", "Nothing is pending", "Work that has begun and not finished appears here while it lasts.")
          : html`
            <table class="fleet pending">
              <thead>
                <tr>
                  <th scope="col">Made at</th>
                  <th scope="col">Awaited by</th>
                  <th scope="col" class="numeric">Pending</th>
                  <th scope="col" class="numeric">Oldest</th>
                </tr>
              </thead>
              <tbody>${groups.map(row)}</tbody>
            </table>`
      }
      ${omittedGroups ? html`<p class="footnote">${plural(omittedGroups, "more line")} left out</p>` : null}
    </section>`;
}

/** @type {View<Data>} */
export const pendingView = {
  async load() {
    const [dump, agent] = await Promise.all([getPending(), listProblems({ limit: 1 })]);
    return { dump, agent };
  },
  draw: Pending,
};
