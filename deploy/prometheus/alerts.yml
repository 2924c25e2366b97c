groups:
  - name: promisewatch
    rules:
      # increase() cannot see what was counted before the first scrape, hence the second half of this rule.
      - alert: PromiseLost
        expr: |
          sum by (job, instance, kind) (increase(promise_incidents_lost_total{kind=~"unhandled|stuck"}[10m])) > 0
          or
          sum by (job, instance, kind) (promise_incidents_lost_total{kind=~"unhandled|stuck"}) > 0
            and on (job, instance) time() - process_start_time_seconds < 600
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} lost {{ $labels.kind }} promises, which nobody can handle any more"

      # On the gauge and not the counter, so that a rejection which is handled late raises no alert.
      - alert: PromiseUnhandled
        expr: sum by (job, instance) (promise_incidents_open{kind="unhandled"}) > 0
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} has rejections that no handler has seen: {{ $value }}"

      - alert: PromiseStuck
        expr: sum by (job, instance) (promise_incidents_open{kind="stuck"}) > 0
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} has stuck promises: {{ $value }}"

      - alert: PromiseHandlerBlocked
        expr: |
          sum by (job, instance) (increase(promise_incidents_total{kind="blocked"}[10m])) > 0
          or
          sum by (job, instance) (promise_incidents_total{kind="blocked"}) > 0
            and on (job, instance) time() - process_start_time_seconds < 600
        labels:
          severity: warning
        annotations:
          summary: "A handler on {{ $labels.instance }} blocked a scheduler thread"

      - alert: PromiseSchedulerBacklog
        expr: sum by (job, instance) (promise_scheduler_queued) > 1000
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "Handlers on {{ $labels.instance }} are waiting for a thread: {{ $value }}"

      # Without this, an application whose agent failed to start looks like one with no bugs.
      - alert: PromiseAgentOff
        expr: max by (job, instance) (promise_agent_active) == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} does not watch futures and tasks; its start-up log says why, and how to fix it"

      - alert: PromiseMonitorAtLimit
        expr: sum by (job, instance) (increase(promise_monitor_dropped_total[10m])) > 0
        labels:
          severity: info
        annotations:
          summary: "The monitor on {{ $labels.instance }} is leaving out details; its counts are still exact"
