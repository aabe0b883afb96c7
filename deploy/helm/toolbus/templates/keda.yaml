{{- if .Values.keda.enabled }}
{{- $kafka := .Values.kafka }}
{{- $sasl := hasPrefix "SASL" $kafka.securityProtocol }}
apiVersion: v1
kind: ConfigMap
{{ include "toolbus.metadata" (dict "root" . "name" "toolbus-keda") }}
data:
  tls: {{ ternary "enable" "disable" (hasSuffix "SSL" $kafka.securityProtocol) }}
  {{- if $sasl }}
  sasl: {{ get (dict "PLAIN" "plaintext" "SCRAM-SHA-256" "scram_sha256" "SCRAM-SHA-512" "scram_sha512") $kafka.saslMechanism }}
  username: {{ quote .Values.keda.username }}
  {{- else }}
  sasl: none
  {{- end }}
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
{{ include "toolbus.metadata" (dict "root" . "name" "toolbus-kafka") }}
spec:
  configMapTargetRef:
    - {parameter: sasl, name: toolbus-keda, key: sasl}
    - {parameter: tls, name: toolbus-keda, key: tls}
    {{- if $sasl }}
    - {parameter: username, name: toolbus-keda, key: username}
    {{- end }}
  {{- if or $sasl $kafka.caSecret }}
  secretTargetRef:
    {{- if $sasl }}
    - {parameter: password, name: toolbus-keda, key: password}
    {{- end }}
    {{- with $kafka.caSecret }}
    - {parameter: ca, name: {{ quote . }}, key: ca.crt}
    {{- end }}
  {{- end }}
{{- range $service, $tool := include "toolbus.tools" . | fromJson }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
{{ include "toolbus.metadata" (dict "root" $ "name" (print "tool-" $service)) }}
spec:
  scaleTargetRef:
    name: tool-{{ $service }}
  minReplicaCount: {{ $tool.replicas }}
  maxReplicaCount: {{ $.Values.keda.maxReplicas }}
  pollingInterval: 5
  triggers:
    - type: kafka
      authenticationRef: {name: toolbus-kafka}
      metadata:
        bootstrapServersFromEnv: KAFKA_BOOTSTRAP_SERVERS
        topic: toolbus.calls.{{ $service }}
        consumerGroup: toolbus.calls.{{ $service }}
        offsetResetPolicy: earliest
        lagThreshold: {{ int $.Values.keda.lagThreshold | quote }}
        # One slow call holds its partition's offset back while later calls finish. More instances would not help.
        excludePersistentLag: "true"
{{- end }}
{{- end }}
