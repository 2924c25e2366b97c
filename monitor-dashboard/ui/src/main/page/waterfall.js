/** @import { Step } from "./model.js" */
import { duration } from "./format.js";
import { html } from "./lib.js";
import { badge, card, codeLine } from "./widgets.js";

/**
 * @param {Step} step
 * @param {number} end of the whole waterfall, in microseconds
 */
function row(step, end) {
  const { attachedMicros: attached, startedMicros: started, settledMicros: settled } = step;
  // A step without a handler, such as a deferred, has no start: it is at work from its creation.
  const from = started ?? (settled == null ? null : attached);
  /**
   * @param {string} name
   * @param {number} left
   * @param {number} right
   */
  const bar = (name, left, right) => html`
    <span class=${name} title=${duration(right - left)}
      style=${{ left: `${(left / end) * 100}%`, width: `${((right - left) / end) * 100}%` }} />`;
  return html`
    <tr class=${step.failed ? "failed" : null}>
      <th scope="row">
        <div>
          ${step.operation && html`<code>${step.operation}</code>`} ${step.name && html`<q>${step.name}</q>`}
          ${step.input && badge("input")} ${step.failed && badge("failed")}
        </div>
        <small title=${step.site}>${step.site && codeLine(step.site.replace(/^.*\((.*)\)$/, "$1"))} ${step.thread && `on ${step.thread}`}</small>
      </th>
      <td class="lane">
        <div>
          ${bar(from === null ? "wait unfinished" : "wait", attached, from ?? end)}
          ${from !== null && bar(settled == null ? "run unfinished" : "run", from, settled ?? end)}
        </div>
      </td>
      <td class="numeric">${from !== null && settled != null ? duration(settled - from) : "pending"}</td>
    </tr>`;
}

/**
 * When each step was attached, ran and settled.
 * @param {Step[]} steps
 */
export function waterfall(steps) {
  const last = Math.max(1, ...steps.map((step) => step.settledMicros ?? step.startedMicros ?? step.attachedMicros));
  // Pending steps need room to be seen running on.
  const end = steps.every((step) => step.settledMicros != null) ? last : last * 1.25;
  const table = html`
    <table class="waterfall">
      <thead>
        <tr>
          <th scope="col">Step</th>
          <th scope="col" class="lane"><div><span>0</span><span>${duration(end)}</span></div></th>
          <th scope="col" class="numeric">Took</th>
        </tr>
      </thead>
      <tbody>${steps.map((step) => row(step, end))}</tbody>
    </table>`;
  const legend = html`<p class="legend"><span class="wait" />waiting<span class="run" />running</p>`;
  return card("Steps", table, legend);
}
