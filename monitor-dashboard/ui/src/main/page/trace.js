/** @import { ComponentChildren } from "preact" */
/** @import { Frame, Incident, Segment, Stack } from "./model.js" */
/** @import { SourceLinker } from "./lines.js" */
import { number, plural } from "./format.js";
import { html, useState } from "./lib.js";
import { lineToFix, linkedLine } from "./lines.js";
import { frameText, isShared, traceText } from "./trace-text.js";
import { card, toggles } from "./widgets.js";

/** @typedef {"folded" | "all" | "text"} Mode */

/** @type {Record<Segment["role"], string>} */
const ROLES = { thrown: "Thrown", step: "From step", waiter: "Awaited by", thread: "Blocked thread" };

const mark = () => html`<span class="mark">Look here first</span>`;

/**
 * Splits frames into runs of application frames and runs of library frames.
 * @param {Frame[]} frames
 */
function runsOf(frames) {
  /** @type {Frame[][]} */
  const runs = [];
  for (const frame of frames) {
    const run = runs.at(-1);
    if (run?.[0]?.application === frame.application) run.push(frame);
    else runs.push([frame]);
  }
  return runs;
}

/**
 * What a fold hides: its one method, or its packages.
 * @param {Frame[]} frames
 */
function hintOf(frames) {
  if (frames.length === 1) return `${frames[0]?.className}.${frames[0]?.method}`;
  const names = [...new Set(frames.map(({ className }) => className.split(".").slice(0, -1).slice(0, 2).join(".")))];
  return names.slice(0, 3).join(", ") + (names.length > 3 ? ", \u2026" : "");
}

/**
 * @param {Stack} stack
 * @param {Mode} mode
 * @param {Frame | undefined} culprit
 * @param {SourceLinker} link
 */
function frames(stack, mode, culprit, link) {
  /** @param {Frame} frame */
  const line = (frame) => html`
    <div class="frame ${frame.application ? "own" : "library"} ${frame === culprit ? "culprit" : ""}">
      ${linkedLine(frameText(frame), frame.application ? link(frameText(frame)) : undefined)}${frame === culprit && mark()}
    </div>`;
  const runs = runsOf(stack.frames);
  /** @param {Frame[]} run */
  const isFolded = (run) => mode !== "all" && !run[0]?.application && !run.some((frame) => frame === culprit);
  const omitted = stack.omittedFrames > 0 && `${plural(stack.omittedFrames, "more frame")} left out`;
  // A fold at the end speaks for the omitted frames too, which saves a row in most segments.
  const tail = runs.slice(-1).find(isFolded);
  /** @param {Frame[]} run */
  const fold = (run) => html`
    <details>
      <summary>${plural(run.length, "library frame")}${run === tail && omitted && `, ${omitted}`} <span class="package">${hintOf(run)}</span></summary>
      ${run.map(line)}
    </details>`;
  return html`
    <div class="frames">
      ${runs.map((run) => (isFolded(run) ? fold(run) : run.map(line)))}
      ${stack.frames.length === 0 && html`<p class="frame">No line is known here.</p>`}
      ${omitted && !tail && html`<p class="frame">${omitted}</p>`}
    </div>`;
}

/**
 * @param {Segment} segment
 * @param {Incident} incident
 */
function segmentHeading(segment, { kind, exception, trace }) {
  const { role, operation, name, repeats } = segment;
  if (isShared(segment))
    return html`From an earlier user of this shared future ${operation && html`<code>${operation}</code>`}`;
  const made = role === "step" && segment === trace.find((other) => other.role === "step");
  const whenStuck = made ? "Made by" : role === "thread" ? "Running on" : null;
  const label = (kind === "stuck" && whenStuck) || (ROLES[role] ?? role);
  const subject = role === "thrown" ? exception : operation;
  return html`
    ${label} ${subject && html`<code>${subject}</code>`} ${name && html`<q>${name}</q>`}
    ${repeats > 1 && html` <span class="badge">${number(repeats)} times</span>`}`;
}

/**
 * @param {Incident} incident
 * @param {Mode} mode
 * @param {SourceLinker} link
 */
function segments(incident, mode, link) {
  const { trace, causes, omittedSteps, omittedCauses, droppedAt, kind } = incident;
  const wanted = lineToFix(incident);
  // A line that is in several stacks is marked where the chain was built, not where an exception passed through it.
  const own = trace.filter((segment) => !isShared(segment));
  const stacks = [...(droppedAt ? own.filter(({ role }) => role === "step") : []), ...own, ...(causes ?? [])];
  const culprit = stacks.flatMap((stack) => stack.frames).find((frame) => frameText(frame) === wanted);
  /**
   * @param {string} role
   * @param {ComponentChildren} heading
   * @param {Stack} stack
   */
  const item = (role, heading, stack) =>
    html`<li class=${role}><h3>${heading}</h3>${frames(stack, mode, culprit, link)}</li>`;
  return html`
    <ol class="trace" data-tone=${kind}>
      ${
        droppedAt &&
        !culprit &&
        html`
          <li class="dropped">
            <h3>Dropped at</h3>
            <div class="frames"><div class="frame own culprit">${linkedLine(droppedAt, link(droppedAt))}${mark()}</div></div>
          </li>`
      }
      ${trace.length === 0 && html`<li class="muted">This incident has no trace.</li>`}
      ${trace.map((segment) => item(segment.role, segmentHeading(segment, incident), segment))}
      ${omittedSteps > 0 && html`<li class="muted">${plural(omittedSteps, "more step")} left out</li>`}
      ${causes?.map((cause) =>
        item(
          "cause",
          html`Caused by <code>${cause.exception}</code> <span class="message">${cause.message}</span>`,
          cause,
        ),
      )}
      ${omittedCauses ? html`<li class="muted">${plural(omittedCauses, "cause")} before the last left out</li>` : null}
    </ol>`;
}

/** @param {{ incident: Incident, link: SourceLinker }} props */
export function Trace({ incident, link }) {
  const [mode, setMode] = useState(/** @type {Mode} */ ("folded"));
  /** @type {[Mode, string][]} */
  const modes = [
    ["folded", "Your code"],
    ["all", "All frames"],
    ["text", "Text"],
  ];
  const body = html`
    ${mode === "text" ? html`<pre class="trace-text">${traceText(incident)}</pre>` : segments(incident, mode, link)}
    ${
      !incident.full &&
      html`<p class="footnote">Whole stacks and timings were not captured for this incident. To get them for every one, set <code>promisewatch.traces=full</code>.</p>`
    }`;
  return card("Trace", body, toggles("Frames", mode, modes, setMode));
}
