/** @import { AgentState, Instance } from "./model.js" */
import { number, plural } from "./format.js";
import { icon } from "./icons.js";
import { html } from "./lib.js";
import { href } from "./route.js";

const HOW_TO_START = "Add promise-agent as a dependency, or start the JVM with -javaagent:promise-agent.jar.";

/**
 * What is not watched, with the fix; nothing if all is, or if the instance is too old to say.
 * @param {AgentState} state
 */
export function agentFault({ agent, agentDetail }) {
  if (agent !== "off" && !agentDetail?.cause) return null;
  const heading = agent === "off" ? "Futures and tasks are not watched." : "Some futures are not watched.";
  return html`<strong>${heading}</strong> <bdi>${agentDetail?.cause ?? HOW_TO_START}</bdi>`;
}

/** @param {AgentState} state */
export function agentNotice(state) {
  const fault = agentFault(state);
  return fault && html`<div class="notice agent">${icon("warning")}<p>${fault}</p></div>`;
}

/**
 * @param {Instance[]} instances
 * @param {string} application the filter, if any
 */
export function unwatchedInstances(instances, application) {
  const chosen = instances.filter((instance) => !application || instance.application === application);
  const blind = chosen.filter(agentFault).length;
  return (
    blind > 0 &&
    html`
      <a class="notice agent" href=${href("/instances", { application, status: "unwatched" })}>
        ${icon("warning")}Futures are not watched on ${number(blind)} of ${plural(chosen.length, "instance")}
      </a>`
  );
}
