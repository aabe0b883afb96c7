{{- if .Values.monitoring.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
{{ include "toolbus.metadata" (dict "root" . "name" "toolbus") }}
    {{- with .Values.monitoring.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  # Other teams' tools too.
  namespaceSelector: {any: true}
  selector:
    matchLabels: {app.kubernetes.io/part-of: toolbus}
  jobLabel: app.kubernetes.io/name
  podMetricsEndpoints:
    - {port: http, path: /q/metrics, interval: 15s}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
{{ include "toolbus.metadata" (dict "root" . "name" "toolbus") }}
    {{- with .Values.monitoring.labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  {{- .Files.Get "files/alerts.yaml" | trim | nindent 2 }}
---
apiVersion: v1
kind: ConfigMap
{{ include "toolbus.metadata" (dict "root" . "name" "toolbus-dashboard") }}
    grafana_dashboard: "1"
data:
  toolbus.json: |
    {{- .Files.Get "files/dashboard.json" | trim | nindent 4 }}
{{- end }}
