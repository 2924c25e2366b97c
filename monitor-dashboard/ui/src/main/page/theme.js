import { useEffect, useState } from "./lib.js";
import { recall, remember } from "./storage.js";

const CHANGED = "change";
const system = matchMedia("(prefers-color-scheme: dark)");
const changes = new EventTarget();
const systemTheme = () => (system.matches ? "dark" : "light");
let chosen = recall("theme");

const theme = () => (chosen === "dark" || chosen === "light" ? chosen : systemTheme());

function apply() {
  document.documentElement.dataset.theme = theme();
  changes.dispatchEvent(new Event(CHANGED));
}

system.addEventListener(CHANGED, apply);
apply();

/** Switching back to the system's theme follows the system again. */
export function toggleTheme() {
  const next = theme() === "dark" ? "light" : "dark";
  chosen = next === systemTheme() ? "" : next;
  remember("theme", chosen);
  apply();
}

export function useTheme() {
  const [current, setCurrent] = useState(theme);
  useEffect(() => {
    const update = () => setCurrent(theme());
    changes.addEventListener(CHANGED, update);
    update();
    return () => changes.removeEventListener(CHANGED, update);
  }, []);
  return current;
}
