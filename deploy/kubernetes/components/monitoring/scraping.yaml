# Rendered from the chart in deploy/helm/toolbus by `deploy/checks/run --write`. Change the chart, not this.
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: toolbus
spec:
  namespaceSelector:
    any: true
  selector:
    matchLabels:
      app.kubernetes.io/part-of: toolbus
  jobLabel: app.kubernetes.io/name
  podMetricsEndpoints:
  - port: http
    path: /q/metrics
    interval: 15s
