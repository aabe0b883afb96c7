# A healthy platform raises nothing, and each fault raises its alert. validate.py runs this beside the rules.
rule_files: [rules.yaml]
evaluation_interval: 1m
tests:
  - name: healthy, with one crash of a replica
    interval: 1m
    input_series:
      - {series: 'toolbus_replica_ready{instance="a"}', values: 1+0x40}
      - {series: 'toolbus_replica_ready{instance="b"}', values: 0+0x40}
      - {series: 'toolbus_runs_seconds_count{status="completed"}', values: 0+100x40}
      - {series: 'toolbus_runs_seconds_count{status="failed"}', values: 0+1x40}
      - {series: 'gen_ai_client_operation_duration_seconds_count{gen_ai_operation_name="chat", gen_ai_request_model="default"}', values: 0+100x40}
      - {series: 'gen_ai_client_operation_duration_seconds_count{gen_ai_operation_name="execute_tool", error_type="tool_error"}', values: 0+100x40}
      - {series: 'toolbus_calls_seconds_count{service="orders", status="succeeded"}', values: 0+100x40}
      - {series: 'toolbus_calls_seconds_count{service="orders", status="timed_out"}', values: 0+1x40}
      - {series: 'toolbus_call_outcomes_total{status="unknown"}', values: 3+0x40}
      - {series: toolbus_recoveries_total, values: 0+0x24 50+0x15}
      - {series: 'toolbus_runs_open{status="running", instance="a"}', values: 150000+0x40}
      - {series: 'toolbus_runs_open{status="running", instance="b"}', values: 150000+0x40}
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"}) or vector(0)
        eval_time: 30m
        exp_samples: [{labels: "{}", value: 0}]
  - name: everything wrong
    interval: 1m
    input_series:
      - {series: toolbus_replica_ready, values: 0+0x40}
      - {series: 'toolbus_runs_seconds_count{status="completed"}', values: 0+90x40}
      - {series: 'toolbus_runs_seconds_count{status="failed"}', values: 0+10x40}
      - {series: 'gen_ai_client_operation_duration_seconds_count{gen_ai_operation_name="chat", gen_ai_request_model="default", error_type="model_error"}', values: 0+10x40}
      - {series: 'toolbus_calls_seconds_count{service="orders", status="timed_out"}', values: 0+10x40}
      - {series: 'toolbus_call_outcomes_total{status="unknown"}', values: 0+0x25 1+0x14}
      - {series: 'toolbus_worker_queue_wait_seconds_bucket{job="tool-web", le="5.0"}', values: 0+1x40}
      - {series: 'toolbus_worker_queue_wait_seconds_bucket{job="tool-web", le="10.0"}', values: 0+10x40}
      - {series: 'toolbus_worker_queue_wait_seconds_bucket{job="tool-web", le="+Inf"}', values: 0+10x40}
      - {series: 'toolbus_results_queue_wait_seconds_bucket{le="2.5"}', values: 0+1x40}
      - {series: 'toolbus_results_queue_wait_seconds_bucket{le="5.0"}', values: 0+10x40}
      - {series: 'toolbus_results_queue_wait_seconds_bucket{le="+Inf"}', values: 0+10x40}
      - {series: toolbus_recoveries_total, values: 0+1x40}
      - {series: toolbus_dead_letters_total, values: 0+0x25 1+0x14}
      - {series: toolbus_runs_unreadable_total, values: 0+0x25 1+0x14}
      - {series: 'toolbus_runs_open{status="running"}', values: 150000+0x40}
      - {series: 'toolbus_runs_open{status="awaiting_approval"}', values: 60000+0x40}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="ToolbusNoReplicaReady"}', value: 1}
          - {labels: '{alertname="ToolbusRunsFailing"}', value: 1}
          - {labels: '{alertname="ToolbusModelFailing"}', value: 1}
          - {labels: '{alertname="ToolbusCallsTimingOut"}', value: 1}
          - {labels: '{alertname="ToolbusCallOutcomeUnknown"}', value: 1}
          - {labels: '{alertname="ToolbusToolBehind"}', value: 1}
          - {labels: '{alertname="ToolbusResultsBehind"}', value: 1}
          - {labels: '{alertname="ToolbusRecoveringRuns"}', value: 1}
          - {labels: '{alertname="ToolbusDeadLetters"}', value: 1}
          - {labels: '{alertname="ToolbusUnreadableRuns"}', value: 1}
          - {labels: '{alertname="ToolbusNearRunLimit"}', value: 1}
