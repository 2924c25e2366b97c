import { signOut } from "./api.js";
import { icon } from "./icons.js";
import { KeyHelp } from "./keys.js";
import { html, useState } from "./lib.js";
import { listHref } from "./route.js";
import { toggleTheme, useTheme } from "./theme.js";
import { Dialog } from "./widgets.js";

const logo = new URL("icon.svg", import.meta.url).pathname;

/**
 * @param {string} path
 * @param {boolean} service
 */
function navigation(path, service) {
  /** @type {[string, string, boolean][]} */
  const others = (service ? ["Applications", "Instances"] : ["Pending"]).map((name) => {
    const to = `/${name.toLowerCase()}`;
    return [name, `#${to}`, path === to];
  });
  /** @type {[string, string, boolean][]} */
  const links = [
    ["Problems", path === "/" ? location.hash || "#/" : listHref(), !others.some(([, , current]) => current)],
    ...others,
  ];
  return html`
    <nav aria-label="Views">
      ${links.map(([text, to, current]) => html`<a href=${to} aria-current=${current ? "page" : null}>${text}</a>`)}
    </nav>`;
}

function SignOut() {
  const [failure, setFailure] = useState("");
  const leave = () =>
    signOut().then(
      () => location.reload(),
      (error) => setFailure(error.message),
    );
  return html`
    <button type="button" class="plain" onClick=${leave}>Sign out</button>
    ${
      failure &&
      html`
      <${Dialog} heading="Could not sign out" onClose=${() => setFailure("")}>
        <p>${failure}</p>
        <footer><button>Close</button></footer>
      <//>`
    }`;
}

/** @param {{ path: string, service: boolean, connected: boolean, paused: boolean, failing: boolean, onPause: () => void }} props */
export function Header({ path, service, connected, paused, failing, onPause }) {
  const [help, setHelp] = useState(false);
  const dark = useTheme() === "dark";
  const themeLabel = dark ? "Light theme" : "Dark theme";
  const [tone, status] = paused ? ["waiting", "Paused"] : failing ? ["down", "Not live"] : ["up", "Live"];
  return html`
    <header class="top">
      <a class="brand" href="#/"><img src=${logo} alt="" width="24" height="24" /><span>PromiseWatch</span></a>
      ${connected && navigation(path, service)}
      <div class="tools">
        <button type="button" class="plain" aria-keyshortcuts="p" onClick=${onPause}
          title=${paused ? "Resume refreshing" : "Pause refreshing"}>
          <span class="dot" data-tone=${tone} />${status}
        </button>
        <button type="button" class="plain" aria-label=${themeLabel} title=${themeLabel} aria-keyshortcuts="t"
          onClick=${toggleTheme}>${icon(dark ? "sun" : "moon")}</button>
        <button type="button" class="plain wide-only" aria-label="Keys" title="Keys" aria-keyshortcuts="?"
          onClick=${() => setHelp(true)}>${icon("keyboard")}</button>
        ${service && html`<${SignOut} />`}
      </div>
      ${
        help &&
        html`
        <${Dialog} heading="Keys" onClose=${() => setHelp(false)}>
          <${KeyHelp} service=${service} />
          <footer><button autofocus>Close</button></footer>
        <//>`
      }
    </header>`;
}
