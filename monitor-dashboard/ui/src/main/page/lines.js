/** @import { Failure, Kind, Lines, Release } from "./model.js" */
import { html } from "./lib.js";
import { codeLine } from "./widgets.js";

/** @typedef {(line: string) => string | undefined} SourceLinker gives the URL of a line's source, if it has one */

/**
 * @param {string | null | undefined} template comes from the monitored application, so only a web address is used
 * @param {Release} release
 * @returns {SourceLinker}
 */
export function sourceLinker(template, { version, commit }) {
  return (line) => {
    const [, folders = "", file, number] = /^(?:([^(]+)\.)?[^.(]+\.[^.(]+\(([^():/\\]+):(\d+)\)$/.exec(line) ?? [];
    if (!template || !file || !/^https?:\/\//i.test(template)) return undefined;
    /** @type {Record<string, string | null | undefined>} */
    const values = {
      path: [...folders.split(".").filter(Boolean), file].map(encodeURIComponent).join("/"),
      line: number,
      version: version && encodeURIComponent(version),
      commit: encodeURIComponent(commit || version || ""),
    };
    const placeholder = /\{(path|line|version|commit)}/g;
    const complete = [...template.matchAll(placeholder)].every(([, name = ""]) => values[name]);
    return complete ? template.replace(placeholder, (_, name) => values[name] ?? "") : undefined;
  };
}

/**
 * @param {string} line
 * @param {string | undefined} url
 */
export const linkedLine = (line, url) =>
  url
    ? html`<a class="source" href=${url} target="_blank" rel="noreferrer" title="Open the source">${codeLine(line)}</a>`
    : codeLine(line);

/**
 * The line to fix. An unhandled failure's own line is not that: the bug is where it was dropped.
 * @param {Lines & { kind: Kind }} subject
 */
export const lineToFix = ({ kind, droppedAt, site }) => droppedAt ?? (kind === "unhandled" ? null : site);

/**
 * The dropped line, and then the line where the failure began.
 * @param {Lines & Failure & { kind: Kind }} subject
 * @param {(line: string) => string | undefined} [link]
 */
export function lines({ kind, exception, droppedAt, site }, link) {
  /**
   * @param {string} name
   * @param {string} label
   * @param {string} line
   */
  const item = (name, label, line) =>
    html`<span class=${name}>${label && html`<span class="label">${label}</span> `}${linkedLine(line, link?.(line))}</span>`;
  return html`
    <span class="lines">
      ${droppedAt && item("dropped", "Dropped at", droppedAt)}
      ${!droppedAt && kind === "unhandled" && html`<span class="label">The line that dropped it is not known</span>`}
      ${site && item(droppedAt ? "second" : "first", exception ? "Thrown at" : "", site)}
      ${!droppedAt && !site && kind !== "unhandled" && html`<span class="label">Line unknown</span>`}
    </span>`;
}
