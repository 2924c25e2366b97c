/** @import { ComponentChildren } from "preact" */
/** @import { Problem } from "./model.js" */
import { ago, capital, moment, number, stateName } from "./format.js";
import { icon } from "./icons.js";
import { html, useEffect, useLayoutEffect, useRef, useState } from "./lib.js";

export const PAGE_SIZE = 100;
export const MAX_QUERY = 200;
const TYPING_MILLIS = 200;

/** @param {Node | null} node */
export function isSelected(node) {
  const selection = getSelection();
  return Boolean(node && selection && !selection.isCollapsed && selection.containsNode(node, true));
}

/**
 * Text that a refresh leaves alone while it is selected, since changing it would drop the selection.
 * @param {{ children: ComponentChildren }} props
 */
export function Steady({ children }) {
  const element = useRef(/** @type {HTMLElement | null} */ (null));
  const shown = useRef(children);
  if (!isSelected(element.current)) shown.current = children;
  return html`<span ref=${element}>${shown.current}</span>`;
}

/** @param {string | null | undefined} time */
export const timeAgo = (time) =>
  time ? html`<time datetime=${time} title=${moment(time)}><${Steady}>${ago(time)}<//></time>` : "never";

/** @param {string} value a kind, a state or a status, which is also its colour */
export const badge = (value) => html`<span class="badge" data-tone=${value}>${capital(stateName(value))}</span>`;

/** @param {Problem} problem */
export const statusBadge = ({ status, inNextRelease, new: isNew }) =>
  inNextRelease
    ? html`<span class="badge" data-tone="resolved">Resolved in next release</span>`
    : status && badge(isNew ? "new" : status);

/**
 * A line of code as a stack trace spells it, with the file and line standing out.
 * @param {string} site
 */
export function codeLine(site) {
  const [, prefix, method, place] = /^([^(]*\.)?([^.(]+\.[^.(]+)(\(.*\))$/.exec(site) ?? [];
  if (!place) return html`<code class="line">${site}</code>`;
  return html`<code class="line"><span class="package">${prefix}</span><wbr />${method}<wbr /><b>${place}</b></code>`;
}

/** @param {[string, ComponentChildren][]} entries those without a value are left out */
export const facts = (entries) => html`
  <dl class="facts">
    ${entries.map(([name, value]) => (value ? html`<div key=${name}><dt>${name}</dt><dd>${value}</dd></div>` : null))}
  </dl>`;

/**
 * @param {string} heading
 * @param {ComponentChildren} body
 * @param {ComponentChildren} [extra] stands opposite the heading
 */
export const card = (heading, body, extra) => html`
  <section class="card" aria-label=${heading}><header><h2>${heading}</h2>${extra}</header>${body}</section>`;

/**
 * @param {string} text
 * @param {number | null} [count] of what needs attention
 */
export function useTitle(text, count) {
  useLayoutEffect(() => {
    // A title has no markup that could isolate direction marks.
    document.title = `${count ? `(${number(count)}) ` : ""}${text.replace(/\p{Bidi_Control}/gu, "")} - PromiseWatch`;
  }, [text, count]);
}

/** @param {{ label: string, value: string, onSearch: (text: string) => void }} props */
export function Search({ label, value, onSearch }) {
  const [draft, setDraft] = useState(value);
  useLayoutEffect(() => setDraft(value), [value]);
  useEffect(() => {
    if (draft === value) return;
    const timer = setTimeout(() => onSearch(draft), TYPING_MILLIS);
    return () => clearTimeout(timer);
  }, [draft, value]);
  /** @param {{ currentTarget: HTMLInputElement }} event */
  const onInput = (event) => setDraft(event.currentTarget.value);
  return html`
    <label class="search">
      ${icon("search")}
      <input type="search" name="q" aria-label=${label} placeholder=${label} aria-keyshortcuts="/" autocomplete="off"
        spellcheck=${false} maxlength=${MAX_QUERY} value=${draft} onInput=${onInput} />
    </label>`;
}

/**
 * @param {string} label
 * @param {string} value
 * @param {[string, string][]} options values and their texts
 * @param {(value: string) => void} onChoose
 */
export function select(label, value, options, onChoose) {
  /** @param {{ currentTarget: HTMLSelectElement }} event */
  const onChange = (event) => onChoose(event.currentTarget.value);
  return html`
    <select name=${label} aria-label=${label} value=${value} onChange=${onChange}>
      ${options.map(([option, text]) => html`<option key=${option} value=${option}>${text}</option>`)}
    </select>`;
}

/**
 * @template {string} T
 * @param {string} label
 * @param {T} value
 * @param {[T, string][]} options values and their texts
 * @param {(value: T) => void} onChoose
 */
export const toggles = (label, value, options, onChoose) => html`
  <div class="toggles" role="group" aria-label=${label}>
    ${options.map(
      ([option, text]) =>
        html`<button type="button" aria-pressed=${option === value} onClick=${() => onChoose(option)}>${text}</button>`,
    )}
  </div>`;

/**
 * The foot of a list that is longer than what is drawn.
 * @param {number} shown
 * @param {number} total
 * @param {(() => void) | null} onMore null when no more can be loaded
 */
export const more = (shown, total, onMore) =>
  shown < total &&
  html`
    <footer class="more">
      <span>Showing ${number(shown)} of ${number(total)}${onMore ? "" : ". Search or filter to see the rest."}</span>
      ${onMore && html`<button type="button" onClick=${onMore}>Show more</button>`}
    </footer>`;

/** @param {{ heading: string, onClose: () => void, children: ComponentChildren }} props */
export function Dialog({ heading, onClose, children }) {
  const dialog = useRef(/** @type {HTMLDialogElement | null} */ (null));
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return html`
    <dialog ref=${dialog} aria-label=${heading} onClose=${onClose}>
      <form method="dialog"><h2>${heading}</h2>${children}</form>
    </dialog>`;
}
