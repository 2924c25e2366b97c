// Storage throws where the browser forbids it. The page then works without remembering.

/**
 * @param {string} name
 * @param {"localStorage" | "sessionStorage"} [area]
 */
export function recall(name, area = "localStorage") {
  try {
    return window[area].getItem(`promisewatch.${name}`);
  } catch {
    return null;
  }
}

/**
 * @param {string} name
 * @param {string} value
 * @param {"localStorage" | "sessionStorage"} [area]
 */
export function remember(name, value, area = "localStorage") {
  try {
    window[area].setItem(`promisewatch.${name}`, value);
  } catch {}
}
