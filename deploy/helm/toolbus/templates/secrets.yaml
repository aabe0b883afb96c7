{{- /*
Each is generated once: an upgrade reads it back, and an uninstall leaves it, as it leaves the volumes that it opens.
`helm template` cannot read a cluster, so tools that use it must name Secrets of their own.
*/ -}}
{{- $generated := dict }}
{{- if not .Values.agentService.url }}
  {{- if not .Values.auth.adminSecret }}{{ $_ := set $generated "toolbus-admin" "token" }}{{ end }}
  {{- if not .Values.auth.workerSecret }}{{ $_ := set $generated "toolbus-worker" "token" }}{{ end }}
  {{- if not (or .Values.postgres.url .Values.postgres.secret) }}{{ $_ := set $generated "toolbus-postgres" "password" }}{{ end }}
{{- end }}
{{- range $name, $key := $generated }}
---
apiVersion: v1
kind: Secret
{{ include "toolbus.metadata" (dict "root" $ "name" $name) }}
  annotations:
    helm.sh/resource-policy: keep
data:
  {{ $key }}: {{ lookup "v1" "Secret" $.Release.Namespace $name | dig "data" $key (randAlphaNum 40 | b64enc) | quote }}
  {{- if eq $key "password" }}
  username: {{ b64enc "toolbus" }}
  {{- end }}
{{- end }}
