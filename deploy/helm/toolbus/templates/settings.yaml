apiVersion: v1
kind: ConfigMap
{{ include "toolbus.metadata" (dict "root" . "name" "toolbus") }}
data:
  {{- include "toolbus.settings" . | fromJson | toYaml | nindent 2 }}
