{{/* What the values come to. A template that gives a map or a list gives it as JSON. */}}

{{- define "toolbus.image" -}}
{{- $images := .root.Values.images -}}
{{- with $images.registry }}{{ trimSuffix "/" . }}/{{ end -}}
{{ .repository }}:{{ $images.tag | default .root.Chart.AppVersion }}
{{- if and $images.native (not .jvmOnly) }}-native{{ end -}}
{{- end }}

{{/* The enabled tools by name, each with its defaults and its image. */}}
{{- define "toolbus.tools" -}}
{{- $enabled := dict -}}
{{- $bundled := ternary .Values.tools dict (empty .Values.agentService.url) -}}
{{- range $group := list $bundled .Values.extraTools -}}
  {{- range $name, $given := $group -}}
    {{- $tool := mustMergeOverwrite (deepCopy $.Values.toolDefaults) (deepCopy $given) -}}
    {{- if $tool.enabled -}}
      {{- if hasKey $enabled $name -}}
        {{- fail (printf "extraTools.%s has a bundled tool's name. Rename it, or set tools.%s.enabled=false." $name $name) -}}
      {{- end -}}
      {{- if not $tool.image -}}
        {{- $_ := set $tool "image" (include "toolbus.image" (merge (dict "root" $) $tool)) -}}
      {{- end -}}
      {{- $_ := set $enabled $name $tool -}}
    {{- end -}}
  {{- end -}}
{{- end -}}
{{- toJson $enabled -}}
{{- end }}

{{- define "toolbus.model" -}}
{{- $model := dict "base_url" .Values.model.url "model" .Values.model.name -}}
{{- if .Values.model.apiKeySecret }}{{ $_ := set $model "api_key_env" "TOOLBUS_MODEL_API_KEY" }}{{ end -}}
{{- toJson (merge $model .Values.model.settings) -}}
{{- end }}

{{- define "toolbus.bootstrap" -}}
{{- $seed := deepCopy .Values.bootstrap -}}
{{- if .Values.model.url -}}
  {{- $seed = merge $seed (dict "models" (dict "default" (include "toolbus.model" . | fromJson))) -}}
{{- end -}}
{{- if and (dig "models" "default" nil $seed) (not (dig "agents" "assistant" nil $seed)) -}}
  {{- $services := list -}}
  {{- range $name, $tool := include "toolbus.tools" . | fromJson -}}
    {{- if $tool.repository }}{{ $services = append $services $name }}{{ end -}}
  {{- end -}}
  {{- $assistant := dict "description" "Answers with the bundled tools." "tools" $services -}}
  {{- $seed = merge $seed (dict "agents" (dict "assistant" $assistant)) -}}
{{- end -}}
{{- toJson $seed -}}
{{- end }}

{{/* With the namespace, because KEDA and other teams' tools connect from their own. */}}
{{- define "toolbus.kafkaAddress" -}}
{{- .Values.kafka.bootstrapServers | default (printf "toolbus-kafka.%s.svc:9092" .Release.Namespace) -}}
{{- end }}

{{- define "toolbus.databaseUrl" -}}
{{- $url := .Values.postgres.url | default "postgresql://toolbus-postgres:5432/toolbus" -}}
{{- if .Values.postgres.caSecret -}}
  {{- $url = printf "%s%ssslrootcert=/etc/postgres-ca/ca.crt" $url (ternary "&" "?" (contains "?" $url)) -}}
  {{- if not (contains "sslmode=" $url) }}{{ $url = print $url "&sslmode=verify-full" }}{{ end -}}
{{- end -}}
{{- $url -}}
{{- end }}

{{/* The ConfigMap that every service reads. */}}
{{- define "toolbus.settings" -}}
{{- $kafka := .Values.kafka -}}
{{- $settings := dict
  "TOOLBUS_URL" (.Values.agentService.url | default "http://agent-service:8080")
  "KAFKA_BOOTSTRAP_SERVERS" (include "toolbus.kafkaAddress" .)
  "KAFKA_SECURITY_PROTOCOL" $kafka.securityProtocol -}}
{{- if hasPrefix "SASL" $kafka.securityProtocol -}}
  {{- $_ := set $settings "KAFKA_SASL_MECHANISM" $kafka.saslMechanism -}}
{{- end -}}
{{- if not .Values.agentService.url }}{{ $_ := set $settings "TOOLBUS_SHARED_WITH" "*" }}{{ end -}}
{{- if or .Values.postgres.url (not .Values.agentService.url) -}}
  {{- $_ := set $settings "TOOLBUS_DATABASE_URL" (include "toolbus.databaseUrl" .) -}}
{{- end -}}
{{- include "toolbus.strings" (mergeOverwrite $settings .Values.env) -}}
{{- end }}

{{/* A map with its values as text. toString would write a large number with an exponent. */}}
{{- define "toolbus.strings" -}}
{{- $strings := dict -}}
{{- range $name, $value := . -}}
  {{- $_ := set $strings $name (ternary $value (toJson $value) (kindIs "string" $value)) -}}
{{- end -}}
{{- toJson $strings -}}
{{- end }}

{{/* NetworkPolicy ports for those of the `addresses` that are not among the `allowed` numbers. */}}
{{- define "toolbus.otherPorts" -}}
{{- $ports := list -}}
{{- range $address := compact .addresses -}}
  {{- $hosts := regexReplaceAll "^[a-z]+://|[/?].*$" $address "" -}}
  {{- $named := regexFindAll ":[0-9]+(,|$)" $hosts -1 -}}
  {{- if and (not $named) (hasPrefix "http" $address) -}}
    {{- $named = list (ternary "443" "80" (hasPrefix "https" $address)) -}}
  {{- end -}}
  {{- range $named -}}
    {{- $port := trimAll ":," . | atoi -}}
    {{- if not (has $port $.allowed) }}{{ $ports = append $ports (dict "port" $port) }}{{ end -}}
  {{- end -}}
{{- end -}}
{{- toJson (uniq $ports) -}}
{{- end }}
