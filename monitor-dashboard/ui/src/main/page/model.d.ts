// What the two sources answer (docs/endpoint.md). Optional fields may be null or absent.

export type Kind = "unhandled" | "discarded" | "stuck" | "blocked";
export type Status = "unresolved" | "regressed" | "resolved" | "ignored";

export interface Config {
  source: "endpoint" | "service";
  api?: string | null;
  /** The pending futures, relative to the page. An application gives it if that endpoint is exposed. */
  dump?: string | null;
  csrf?: { header: string; token: string } | null;
}

export interface Counts {
  count: number;
  open: number;
  handled: number;
  lost: number;
}

export interface Totals {
  rejections: number;
  pending: number;
  kinds: Partial<Record<Kind, Counts>>;
  dropped?: Record<string, number> | null;
}

export interface Timeline {
  start: string;
  stepSeconds: number;
  counts: Partial<Record<Kind, number[]>>;
}

export interface Failure {
  exception?: string | null;
  message?: string | null;
}

/** Where a failure began, and the line that dropped it. */
export interface Lines {
  site?: string | null;
  droppedAt?: string | null;
}

/** What it takes to link a line to its source. */
export interface Release {
  version?: string | null;
  commit?: string | null;
}

export interface AgentState {
  agent?: "on" | "off" | null;
  agentDetail?: { cause?: string | null; watched?: string[] | null } | null;
}

export interface Problem extends Counts, Failure, Lines {
  id: string;
  kind: Kind;
  source: "promise" | "future";
  futureType?: string | null;
  firstSeen: string;
  lastSeen: string;
  activity?: number[] | null;
  application?: string | null;
  status?: Status | null;
  statusChanged?: string | null;
  instances?: number | null;
  inNextRelease?: boolean | null;
  new?: boolean | null;
  firstRelease?: string | null;
  lastRelease?: string | null;
}

export interface Application {
  name: string;
  instances: number;
  up: number;
  problems: number;
}

export interface Listing extends AgentState {
  schema: number;
  time: string;
  enabled?: boolean;
  instance: Release & { application?: string | null; startedAt: string };
  sourceUrl?: string | null;
  /** The sums over the problems of the chosen application and status. */
  selection?: { kinds: Totals["kinds"]; timeline: Timeline } | null;
  attention?: number | null;
  totals: Totals;
  timeline: Timeline;
  matched: number;
  problems: Problem[];
  applications?: Application[] | null;
}

export interface Frame {
  className: string;
  method: string;
  file?: string | null;
  line: number;
  application: boolean;
}

export interface Stack {
  frames: Frame[];
  omittedFrames: number;
}

export interface Segment extends Stack {
  role: "thrown" | "step" | "waiter" | "thread";
  operation?: string | null;
  name?: string | null;
  repeats: number;
}

export interface Step {
  operation?: string | null;
  name?: string | null;
  site?: string | null;
  thread?: string | null;
  attachedMicros: number;
  startedMicros?: number | null;
  settledMicros?: number | null;
  failed: boolean;
  input: boolean;
}

export interface Incident extends Failure, Lines, Release {
  number: number;
  kind: Kind;
  state: "open" | "handled" | "lost";
  explanation?: string | null;
  time: string;
  closedAt?: string | null;
  thread?: string | null;
  discardedBy?: string | null;
  full: boolean;
  request?: { method?: string | null; route?: string | null } | null;
  traceId?: string | null;
  mdc?: Record<string, string> | null;
  trace: Segment[];
  omittedSteps: number;
  causes?: (Failure & Stack)[] | null;
  omittedCauses?: number | null;
  steps?: Step[] | null;
  instance?: string | null;
}

export interface Sighting {
  instance: string;
  count: number;
  lastSeen: string;
}

export interface ProblemDetail extends Problem {
  traceUrl?: string | null;
  sourceUrl?: string | null;
  incidents: Incident[];
  seenOn?: Sighting[] | null;
}

export interface Instance extends AgentState {
  url: string;
  status: "up" | "down" | "slow" | "unauthorised" | "invalid" | "waiting" | "ended";
  runId?: string | null;
  release?: string | null;
  pushed?: boolean | null;
  application?: string | null;
  startedAt?: string | null;
  cause?: string | null;
  lastSuccess?: string | null;
  pollMillis?: number | null;
  open?: number | null;
}

export interface PendingGroup {
  site?: string | null;
  operation?: string | null;
  source: "promise" | "future";
  futureType?: string | null;
  count: number;
  oldestMillis: number;
  signal?: boolean | null;
  waiters?: { thread?: string | null; site?: string | null }[] | null;
}

export interface PendingDump {
  time: string;
  pending: number;
  omittedGroups?: number | null;
  groups: PendingGroup[];
}

/** The part of the URL after "#". */
export interface Route {
  path: string;
  params: URLSearchParams;
}

/** What every view is given. */
export interface ViewProps<T> {
  data: T;
  route: Route;
  service: boolean;
  /** Loads the view's data again, at once. */
  refresh: () => void;
}

/** The requests of a view, and the component that draws their answers. */
export interface View<T> {
  load(route: Route, service: boolean): Promise<T>;
  draw(props: ViewProps<T>): import("preact").ComponentChildren;
}
