/** @import { Counts, Instance, Totals } from "./model.js" */
import { ALARMS, compact, number, plural, sum } from "./format.js";
import { icon } from "./icons.js";
import { html } from "./lib.js";
import { href } from "./route.js";

/** @type {Record<string, (count: number) => string>} */
const DROPPED = {
  problems: (count) => `${plural(count, "problem")} evicted`,
  details: (count) => `${plural(count, "incident")} counted without details`,
  watches: (count) => `${number(count)} no longer watched`,
  logLines: (count) => `${plural(count, "log line")} held back`,
  events: (count) => `${plural(count, "event")} missed by a slow listener`,
};

/**
 * The headline figures. They count alarms only: a discarded failure is no reason to wake anyone.
 * @param {Totals["kinds"]} kinds
 */
export function headline(kinds) {
  /** @param {keyof Counts} field */
  const alarms = (field) => sum(ALARMS.map((kind) => kinds[kind]?.[field] ?? 0));
  /** @type {[string, number, string][]} */
  const figures = [
    ["Open", alarms("open"), "may yet recover"],
    ["Lost", alarms("lost"), "can never recover"],
    ["Stuck", kinds.stuck?.open ?? 0, "pending too long, now"],
    ["Recovered", alarms("handled"), "turned out well, but late"],
  ];
  return html`
    <dl class="figures">
      ${figures.map(
        ([name, value, meaning]) => html`
          <div class="card" data-tone=${value ? name.toLowerCase() : null}>
            <dt>${name}</dt>
            <dd class="figure" title=${number(value)}>${compact(value)}</dd>
            <dd class="muted">${meaning}</dd>
          </div>`,
      )}
    </dl>`;
}

/** @param {Totals} totals */
export function leftOut({ dropped }) {
  const parts = Object.entries(DROPPED).flatMap(([name, text]) => (dropped?.[name] ? [text(dropped[name])] : []));
  return parts.length > 0 && html`<p class="footnote">Left out by the monitor's limits: ${parts.join(", ")}.</p>`;
}

/**
 * Warns that the figures miss what silent instances know.
 * @param {Instance[]} instances
 * @param {string} application the filter, if any
 */
export function silentInstances(instances, application) {
  const chosen = instances.filter((it) => it.status !== "ended" && (!application || it.application === application));
  const silent = chosen.filter(({ status }) => status !== "up").length;
  return (
    silent > 0 &&
    html`
      <a class="notice" href=${href("/instances", { application, status: "failing" })}>
        ${icon("warning")}${number(silent)} of ${plural(chosen.length, "instance")} not reporting
      </a>`
  );
}
