/** @import { Failure, Frame, Incident, Segment, Stack } from "./model.js" */
import { title } from "./format.js";

/**
 * A frame as the JVM prints it.
 * @param {Frame} frame
 */
export function frameText({ className, method, file, line }) {
  const place = line === -2 ? "Native Method" : !file ? "Unknown Source" : line < 0 ? file : `${file}:${line}`;
  return `${className}.${method}(${place})`;
}

/**
 * Whether these are the lines of whoever used a cached future before.
 * @param {Segment} segment
 */
export const isShared = ({ role, name }) => role === "step" && name === "shared";

/** @param {Failure} failure */
const failureText = ({ exception, message }) => [exception, message].filter(Boolean).join(": ");

/** @param {Stack} stack */
const stackLines = ({ frames, omittedFrames }) => [
  ...frames.map((frame) => `\tat ${frameText(frame)}`),
  ...(omittedFrames > 0 ? [`\t... ${omittedFrames} more`] : []),
];

/**
 * The whole trace in the JVM's form, whose lines an IDE turns into links.
 * @param {Incident} incident
 */
export function traceText(incident) {
  const lines = [failureText({ exception: incident.exception ?? title(incident), message: incident.message })];
  if (incident.droppedAt) lines.push(`dropped at ${incident.droppedAt}`);
  if (incident.explanation) lines.push(incident.explanation);
  for (const segment of incident.trace) {
    const repeats = segment.repeats > 1 ? ` (${segment.repeats} times)` : "";
    if (segment.role === "step")
      lines.push(`from ${isShared(segment) ? "an earlier user's " : ""}execution context${repeats}:`);
    if (segment.role === "thread" && incident.kind === "stuck") lines.push("running on:");
    if (segment.role === "waiter") lines.push(`awaited from${repeats}:`);
    lines.push(...stackLines(segment));
    if (segment.frames.length === 0 && segment.role !== "thrown") lines.push("\t(site unknown)");
  }
  if (incident.omittedSteps > 0) lines.push(`(${incident.omittedSteps} more steps left out)`);
  const causes = incident.causes ?? [];
  for (const cause of causes) {
    if (incident.omittedCauses && cause === causes.at(-1)) lines.push(`... ${incident.omittedCauses} more causes`);
    lines.push(`Caused by: ${failureText(cause)}`, ...stackLines(cause));
  }
  return `${lines.join("\n")}\n`;
}
