/** @import { Kind, Listing, Route, Timeline } from "./model.js" */
import { capital, compact, number, plural, span, sum } from "./format.js";
import { html, uPlot, useLayoutEffect, useRef, useState } from "./lib.js";
import { amend, choice } from "./route.js";
import { useTheme } from "./theme.js";
import { toggles } from "./widgets.js";

const MIN_STEPS = 15;
const DAY_SECONDS = 86_400;
const WHOLE_STEPS = Array.from({ length: 12 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();
const clock = new Intl.DateTimeFormat(undefined, { hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
const day = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });
/** The service's days begin at midnight UTC. */
const utcDay = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric", timeZone: "UTC" });

/**
 * @param {Timeline} timeline
 * @returns {number} in steps
 */
const lengthOf = (timeline) => Math.max(0, ...Object.values(timeline.counts).map((counts) => counts.length));

/** @param {Timeline} timeline */
export const periodOf = (timeline) => `last ${span(lengthOf(timeline) * timeline.stepSeconds)}`;

/**
 * The end of a series of counts that lies on the timeline's steps.
 * @param {number[] | null | undefined} counts
 * @param {Timeline} timeline
 */
export const within = (counts, timeline) => counts?.slice(-lengthOf(timeline)) ?? [];

/**
 * An application knows nothing of the time before it started, so a young one's timeline is cut short.
 * @param {Listing} listing
 * @returns {Timeline}
 */
export function sinceStart({ timeline, instance }) {
  const start = Date.parse(timeline.start);
  const step = timeline.stepSeconds * 1000;
  const before = Math.floor((Date.parse(instance.startedAt) - start) / step);
  const cut = Math.max(0, Math.min(before, lengthOf(timeline) - MIN_STEPS));
  const counts = Object.entries(timeline.counts).map(([kind, series]) => [kind, series.slice(cut)]);
  return { ...timeline, start: new Date(start + cut * step).toISOString(), counts: Object.fromEntries(counts) };
}

/**
 * The service's window that the URL asks for. With none, the service chooses.
 * @param {Route} route
 */
export const windowOf = (route) => choice(route, "window", ["", "1h", "24h", "all"]);

/** @param {Timeline} timeline */
function windowToggles(timeline) {
  const shown = timeline.stepSeconds >= DAY_SECONDS ? "all" : timeline.stepSeconds > 60 ? "24h" : "1h";
  /** @type {[string, string][]} */
  const windows = [
    ["1h", "Hour"],
    ["24h", "Day"],
    ["all", "All time"],
  ];
  return toggles("Period", shown, windows, (value) => amend({ window: value }));
}

/**
 * uPlot stacks nothing itself: each series is the sum of its kind and those below, and the tallest is drawn first.
 * @param {Timeline} timeline
 * @param {Kind[]} kinds
 * @returns {import("uplot").AlignedData}
 */
function stacked(timeline, kinds) {
  const start = Date.parse(timeline.start) / 1000;
  const times = Array.from({ length: lengthOf(timeline) }, (_, step) => start + step * timeline.stepSeconds);
  const series = kinds.map((_, top) =>
    times.map((_, step) => sum(kinds.slice(0, top + 1).map((kind) => timeline.counts[kind]?.[step] ?? 0)) || null),
  );
  return [times, ...series.reverse()];
}

/**
 * @param {HTMLElement} figure whose styles give the colours, since a canvas cannot read CSS variables
 * @param {number} step in seconds
 * @param {(index: number | null) => void} onPoint
 * @returns {Omit<import("uplot").Options, "width" | "height">}
 */
function options(figure, step, onPoint) {
  const style = getComputedStyle(figure);
  const colours = [...figure.querySelectorAll(".dot")].map((dot) => getComputedStyle(dot).backgroundColor);
  const axis = { stroke: style.color, font: `11px ${style.fontFamily}`, ticks: { show: false } };
  const paths = uPlot.paths.bars?.({ size: [0.75, 24] });
  return {
    legend: { show: false },
    ...(step >= DAY_SECONDS && { tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC") }),
    padding: [8, 20, 0, 0],
    cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
    hooks: { setCursor: [(plot) => onPoint(plot.cursor.idx ?? null)] },
    scales: {
      x: { range: (_, first, last) => [first - step / 2, last + step / 2] },
      y: { range: (_, __, max) => [0, Math.max(4, Math.ceil((max ?? 0) * 1.05))] },
    },
    axes: [
      {
        ...axis,
        size: 24,
        space: 70,
        grid: { show: false },
        ...(step >= DAY_SECONDS && { incrs: [1, 2, 5, 10, 20, 50].map((steps) => steps * step) }),
        values: (_, ticks) => ticks.map((tick) => (step < DAY_SECONDS ? clock : utcDay).format(tick * 1000)),
      },
      {
        ...axis,
        size: 44,
        space: 24,
        incrs: WHOLE_STEPS,
        grid: { stroke: style.borderTopColor, width: 1 },
        values: (_, ticks) => ticks.map(compact),
      },
    ],
    series: [{}, ...colours.reverse().map((fill) => ({ fill, width: 0, paths, points: { show: false } }))],
  };
}

/**
 * Incidents over time as stacked bars. The legend gives the totals, or the counts under the pointer.
 * @param {{ timeline: Timeline, kinds: Kind[], service: boolean }} props
 */
export function Chart({ timeline, kinds, service }) {
  const canvas = useRef(/** @type {HTMLElement | null} */ (null));
  const plot = useRef(/** @type {import("uplot") | null} */ (null));
  const [point, setPoint] = useState(/** @type {number | null} */ (null));
  const theme = useTheme();

  useLayoutEffect(() => {
    const element = canvas.current;
    if (!element?.parentElement) return;
    const size = () => ({ width: element.clientWidth, height: element.clientHeight });
    const settings = { ...options(element.parentElement, timeline.stepSeconds, setPoint), ...size() };
    const chart = new uPlot(settings, stacked(timeline, kinds), element);
    const observer = new ResizeObserver(() => chart.setSize(size()));
    observer.observe(element);
    plot.current = chart;
    return () => {
      observer.disconnect();
      chart.destroy();
    };
  }, [theme, `${kinds}`, timeline.stepSeconds]);
  useLayoutEffect(() => plot.current?.setData(stacked(timeline, kinds)), [timeline]);

  /** @param {Kind} kind */
  const total = (kind) => sum(timeline.counts[kind] ?? []);
  const pointed = Date.parse(timeline.start) + (point ?? 0) * timeline.stepSeconds * 1000;
  const when =
    timeline.stepSeconds < DAY_SECONDS ? `${day.format(pointed)}, ${clock.format(pointed)}` : utcDay.format(pointed);
  return html`
    <figure class="chart">
      <div class="canvas" ref=${canvas} role="img"
        aria-label="${plural(sum(kinds.map(total)), "incident")} in the ${periodOf(timeline)}" />
      <figcaption>
        ${service && windowToggles(timeline)}
        <span class="period">${point === null ? capital(periodOf(timeline)) : when}</span>
        <span class="counts">${kinds.map(
          (kind) => html`
            <span key=${kind}>
              <span class="dot" data-tone=${kind} />${capital(kind)}
              <b>${number(point === null ? total(kind) : (timeline.counts[kind]?.[point] ?? 0))}</b>
            </span>`,
        )}</span>
      </figcaption>
    </figure>`;
}

/**
 * One path for all bars, so that a thousand rows stay cheap.
 * @param {number[]} counts
 */
export function sparkline(counts) {
  const height = 24;
  const max = Math.max(1, ...counts);
  const bars = counts.map((count, x) => (count ? `M${x + 0.5} ${height}v-${(3 + (count / max) * 20).toFixed(1)}` : ""));
  return html`
    <svg class="sparkline" viewBox="0 0 ${counts.length || 1} ${height}" preserveAspectRatio="none" role="img"
      aria-label=${plural(sum(counts), "incident")}><path d=${bars.join("")} /></svg>`;
}
