{{- /* What the schema cannot refuse: mostly values that would have no effect beside the others. */ -}}
{{- $model := .Values.model }}
{{- $kafka := .Values.kafka }}
{{- if and (or $model.url $model.name $model.apiKeySecret $model.settings) (not (and $model.url $model.name)) }}
  {{- fail "A model needs both model.url and model.name, such as https://api.openai.com/v1 and gpt-4o-mini." }}
{{- end }}
{{- if and $model.url (dig "models" "default" nil .Values.bootstrap) }}
  {{- fail "model and bootstrap.models.default both define the model `default`. Keep one of them." }}
{{- end }}
{{- if and (not $kafka.bootstrapServers) (ne $kafka.securityProtocol "PLAINTEXT") }}
  {{- fail (printf "kafka.securityProtocol is %s, but the chart's own Kafka has only PLAINTEXT. Set kafka.bootstrapServers." $kafka.securityProtocol) }}
{{- end }}
{{- if and $kafka.secret (not (hasPrefix "SASL" $kafka.securityProtocol)) }}
  {{- fail "kafka.secret is a SASL login. Set kafka.securityProtocol to SASL_SSL or SASL_PLAINTEXT." }}
{{- end }}
{{- if and $kafka.caSecret (not (hasSuffix "SSL" $kafka.securityProtocol)) }}
  {{- fail "kafka.caSecret is for TLS. Set kafka.securityProtocol to SASL_SSL or SSL." }}
{{- end }}
{{- if and .Values.postgres.caSecret (not .Values.postgres.url) }}
  {{- fail "postgres.caSecret is for TLS, which the chart's own PostgreSQL lacks. Set postgres.url." }}
{{- end }}
{{- if ne .Values.ingress.enabled (not (empty .Values.ingress.host)) }}
  {{- fail "An Ingress needs both ingress.enabled=true and ingress.host, such as toolbus.example.com." }}
{{- end }}
{{- /* The schema would print the URL. */}}
{{- if regexMatch "@|password=" .Values.postgres.url }}
  {{- fail "postgres.url holds a login, which would go into a ConfigMap. Put it in the Secret that postgres.secret names." }}
{{- end }}
{{- range $name, $tool := include "toolbus.tools" . | fromJson }}
  {{- if and $.Values.keda.enabled (gt (int $tool.replicas) (int $.Values.keda.maxReplicas)) }}
    {{- fail (printf "The tool %s has more replicas than keda.maxReplicas. Raise that, with its topic's partitions." $name) }}
  {{- end }}
  {{- if and $tool.database $.Values.agentService.url (not $.Values.postgres.url) }}
    {{- fail (printf "extraTools.%s has database: true. Set postgres.url." $name) }}
  {{- end }}
{{- end }}
{{- if .Values.agentService.url }}
  {{- if not $kafka.bootstrapServers }}
    {{- fail "With agentService.url, set kafka.bootstrapServers to the Kafka of that orchestrator." }}
  {{- end }}
  {{- if not .Values.extraTools }}
    {{- fail "With agentService.url, the release holds only extraTools. Name at least one." }}
  {{- end }}
  {{- if or $model.url .Values.bootstrap .Values.ingress.enabled .Values.monitoring.enabled .Values.auth.adminSecret }}
    {{- fail "model, bootstrap, ingress, monitoring and auth.adminSecret belong to the orchestrator's release. Remove them, or agentService.url." }}
  {{- end }}
{{- end }}
