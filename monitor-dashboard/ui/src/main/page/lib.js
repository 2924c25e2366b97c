// The libraries load as classic scripts: their modules import each other by bare names, which would take an import
// map, and a strict Content-Security-Policy forbids that.

/**
 * @typedef {object} Libraries
 * @property {typeof import("preact")} preact
 * @property {typeof import("preact/hooks")} preactHooks
 * @property {typeof import("htm").default} htm
 * @property {typeof import("uplot")} uPlot
 */
const libraries = /** @type {Libraries} */ (/** @type {unknown} */ (globalThis));

export const { render } = libraries.preact;
export const { useEffect, useErrorBoundary, useLayoutEffect, useRef, useState } = libraries.preactHooks;
export const { uPlot } = libraries;
export const html = libraries.htm.bind(libraries.preact.h);
