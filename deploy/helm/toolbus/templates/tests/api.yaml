{{- if not .Values.agentService.url }}
{{- $services := include "toolbus.tools" . | fromJson | keys | sortAlpha | join " " }}
{{- $assistant := include "toolbus.bootstrap" . | fromJson | dig "agents" "assistant" nil }}
{{- $env := dict "SERVICES" $services "AGENT" (ternary "" "assistant" (empty $assistant)) }}
apiVersion: v1
kind: Pod
{{ include "toolbus.metadata" (dict "root" . "name" "toolbus-test") }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "toolbus.client" (dict "root" . "script" "files/test.sh" "env" $env) | nindent 2 }}
{{- end }}
