# promtool test rules deploy/prometheus/alerts-test.yml
rule_files:
  - alerts.yml
evaluation_interval: 1m

tests:
  - name: the first lost rejection alerts, for ten minutes
    interval: 1m
    input_series:
      - series: 'promise_incidents_lost_total{job="shop", instance="a:8080", kind="unhandled"}'
        values: "0 0 0 1x20"
      - series: 'process_start_time_seconds{job="shop", instance="a:8080"}'
        values: "-86400x30"
    alert_rule_test:
      - {eval_time: 2m, alertname: PromiseLost, exp_alerts: []}
      - eval_time: 3m
        alertname: PromiseLost
        exp_alerts:
          - exp_labels: {job: shop, instance: "a:8080", kind: unhandled, severity: critical}
            exp_annotations: {summary: "a:8080 lost unhandled promises, which nobody can handle any more"}
      - {eval_time: 14m, alertname: PromiseLost, exp_alerts: []}

  - name: what happened before the first scrape alerts
    interval: 1m
    input_series:
      - series: 'promise_incidents_lost_total{job="shop", instance="a:8080", kind="stuck"}'
        values: "1x20"
      - series: 'promise_incidents_total{job="shop", instance="a:8080", kind="blocked"}'
        values: "1x20"
      - series: 'process_start_time_seconds{job="shop", instance="a:8080"}'
        values: "0x30"
    alert_rule_test:
      - eval_time: 1m
        alertname: PromiseLost
        exp_alerts:
          - exp_labels: {job: shop, instance: "a:8080", kind: stuck, severity: critical}
            exp_annotations: {summary: "a:8080 lost stuck promises, which nobody can handle any more"}
      - eval_time: 1m
        alertname: PromiseHandlerBlocked
        exp_alerts:
          - exp_labels: {job: shop, instance: "a:8080", severity: warning}
            exp_annotations: {summary: "A handler on a:8080 blocked a scheduler thread"}
      - {eval_time: 11m, alertname: PromiseLost, exp_alerts: []}
      - {eval_time: 11m, alertname: PromiseHandlerBlocked, exp_alerts: []}

  - name: old losses, a restart and discarded failures stay quiet
    interval: 1m
    input_series:
      - series: 'promise_incidents_lost_total{job="shop", instance="a:8080", kind="unhandled"}'
        values: "7 7 7 0x5"
      - series: 'promise_incidents_lost_total{job="shop", instance="a:8080", kind="discarded"}'
        values: "0+5x8"
      - series: 'process_start_time_seconds{job="shop", instance="a:8080"}'
        values: "-86400x2 170x5"
    alert_rule_test:
      - {eval_time: 2m, alertname: PromiseLost, exp_alerts: []}
      - {eval_time: 5m, alertname: PromiseLost, exp_alerts: []}

  - name: a rejection alerts if it stays unhandled, and not if it is handled late
    interval: 1m
    input_series:
      - series: 'promise_incidents_open{job="shop", instance="a:8080", kind="unhandled"}'
        values: "0 1 0 0 2 2 2 0"
    alert_rule_test:
      - {eval_time: 1m, alertname: PromiseUnhandled, exp_alerts: []}
      - {eval_time: 2m, alertname: PromiseUnhandled, exp_alerts: []}
      - eval_time: 5m
        alertname: PromiseUnhandled
        exp_alerts:
          - exp_labels: {job: shop, instance: "a:8080", severity: warning}
            exp_annotations: {summary: "a:8080 has rejections that no handler has seen: 2"}
      - {eval_time: 5m, alertname: PromiseStuck, exp_alerts: []}
      - {eval_time: 7m, alertname: PromiseUnhandled, exp_alerts: []}

  - name: a stuck promise alerts until it settles
    interval: 1m
    input_series:
      - series: 'promise_incidents_open{job="shop", instance="a:8080", kind="stuck"}'
        values: "0 3 3 3 0"
    alert_rule_test:
      - {eval_time: 1m, alertname: PromiseStuck, exp_alerts: []}
      - eval_time: 2m
        alertname: PromiseStuck
        exp_alerts:
          - exp_labels: {job: shop, instance: "a:8080", severity: warning}
            exp_annotations: {summary: "a:8080 has stuck promises: 3"}
      - {eval_time: 4m, alertname: PromiseStuck, exp_alerts: []}

  - name: a blocked handler alerts
    interval: 1m
    input_series:
      - series: 'promise_incidents_total{job="shop", instance="a:8080", kind="blocked"}'
        values: "4 4 5x5"
      - series: 'process_start_time_seconds{job="shop", instance="a:8080"}'
        values: "-86400x30"
    alert_rule_test:
      - {eval_time: 1m, alertname: PromiseHandlerBlocked, exp_alerts: []}
      - eval_time: 2m
        alertname: PromiseHandlerBlocked
        exp_alerts:
          - exp_labels: {job: shop, instance: "a:8080", severity: warning}
            exp_annotations: {summary: "A handler on a:8080 blocked a scheduler thread"}

  - name: a backlog alerts only if it lasts
    interval: 1m
    input_series:
      - series: 'promise_scheduler_queued{job="shop", instance="a:8080"}'
        values: "5000 5000 0 2000x8"
    alert_rule_test:
      - {eval_time: 7m, alertname: PromiseSchedulerBacklog, exp_alerts: []}
      - eval_time: 8m
        alertname: PromiseSchedulerBacklog
        exp_alerts:
          - exp_labels: {job: shop, instance: "a:8080", severity: warning}
            exp_annotations: {summary: "Handlers on a:8080 are waiting for a thread: 2000"}

  - name: a monitor at its limits says so
    interval: 1m
    input_series:
      - series: 'promise_monitor_dropped_total{job="shop", instance="a:8080"}'
        values: "0 0 40x5"
    alert_rule_test:
      - {eval_time: 1m, alertname: PromiseMonitorAtLimit, exp_alerts: []}
      - eval_time: 2m
        alertname: PromiseMonitorAtLimit
        exp_alerts:
          - exp_labels: {job: shop, instance: "a:8080", severity: info}
            exp_annotations: {summary: "The monitor on a:8080 is leaving out details; its counts are still exact"}

  - name: an agent that stays off alerts, and one that attaches late does not
    interval: 1m
    input_series:
      - series: 'promise_agent_active{job="shop", instance="a:8080"}'
        values: "0x10"
      - series: 'promise_agent_active{job="shop", instance="b:8080"}'
        values: "0 1x10"
    alert_rule_test:
      - {eval_time: 4m, alertname: PromiseAgentOff, exp_alerts: []}
      - eval_time: 6m
        alertname: PromiseAgentOff
        exp_alerts:
          - exp_labels: {job: shop, instance: "a:8080", severity: warning}
            exp_annotations:
              summary: "a:8080 does not watch futures and tasks; its start-up log says why, and how to fix it"
