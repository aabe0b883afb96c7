apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: toolbus
spec:
  # Other teams' tools too.
  namespaceSelector: {any: true}
  selector:
    matchLabels: {app.kubernetes.io/part-of: toolbus}
  jobLabel: app.kubernetes.io/name
  podMetricsEndpoints:
    - {port: http, path: /q/metrics, interval: 15s}
