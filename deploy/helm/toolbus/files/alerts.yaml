# A Prometheus rule file. docs/operations.md says what to do about each alert.
groups:
  - name: toolbus
    rules:
      - alert: ToolbusNoReplicaReady
        expr: absent(toolbus_replica_ready == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No orchestrator accepts runs.
      - alert: ToolbusRunsFailing
        expr: sum(rate(toolbus_runs_seconds_count{status="failed"}[10m])) / sum(rate(toolbus_runs_seconds_count[10m])) > 0.05
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: More than 5% of runs fail.
      - alert: ToolbusModelFailing
        expr: |
          sum by (gen_ai_request_model) (rate(gen_ai_client_operation_duration_seconds_count{gen_ai_operation_name="chat", error_type!=""}[10m]))
            / sum by (gen_ai_request_model) (rate(gen_ai_client_operation_duration_seconds_count{gen_ai_operation_name="chat"}[10m])) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: More than 5% of requests to model {{ $labels.gen_ai_request_model }} fail after their retries.
      - alert: ToolbusCallsTimingOut
        expr: |
          sum by (service) (rate(toolbus_calls_seconds_count{status="timed_out"}[10m]))
            / sum by (service) (rate(toolbus_calls_seconds_count[10m])) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: More than 5% of calls to {{ $labels.service }} get no answer in time.
      - alert: ToolbusCallOutcomeUnknown
        expr: sum(increase(toolbus_call_outcomes_total{status="unknown"}[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A tool with side effects took a call and never answered.
      - alert: ToolbusToolBehind
        expr: histogram_quantile(0.95, sum by (job, le) (rate(toolbus_worker_queue_wait_seconds_bucket[5m]))) > 5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Calls wait more than 5 s for {{ $labels.job }} to start them.
      - alert: ToolbusResultsBehind
        expr: histogram_quantile(0.95, sum by (le) (rate(toolbus_results_queue_wait_seconds_bucket[5m]))) > 2.5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Results wait more than 2.5 s for an orchestrator to read them.
      - alert: ToolbusRecoveringRuns
        expr: sum(increase(toolbus_recoveries_total[10m])) > 0
        for: 20m
        labels: {severity: warning}
        annotations:
          summary: Replicas keep losing their leases.
      - alert: ToolbusDeadLetters
        expr: sum(increase(toolbus_dead_letters_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A tool wrote a result that cannot be read.
      - alert: ToolbusUnreadableRuns
        expr: sum(increase(toolbus_runs_unreadable_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A replica cannot read a run's journal.
      - alert: ToolbusNearRunLimit
        expr: sum(max by (status) (toolbus_runs_open)) > 200000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Open runs are past 80% of the default TOOLBUS_RUNS_MAX_ACTIVE.
