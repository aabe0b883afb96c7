{{- if .Values.model.url }}
apiVersion: batch/v1
kind: Job
{{ include "toolbus.metadata" (dict "root" . "name" "toolbus-set-model") }}
  annotations:
    helm.sh/hook: post-install,post-upgrade,post-rollback
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 2
  template:
    metadata:
      labels:
        app.kubernetes.io/name: toolbus-set-model
        app.kubernetes.io/part-of: toolbus
    spec:
      {{- $env := dict "MODEL" (include "toolbus.model" .) }}
      {{- include "toolbus.client" (dict "root" . "script" "files/set-model.sh" "env" $env) | nindent 6 }}
{{- end }}
