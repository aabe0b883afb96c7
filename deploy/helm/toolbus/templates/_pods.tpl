{{/* The parts that objects share. */}}

{{/* Not for pod templates: a new version of the chart must not restart Kafka and PostgreSQL. */}}
{{- define "toolbus.labels" -}}
app.kubernetes.io/part-of: toolbus
app.kubernetes.io/instance: {{ .Release.Name | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end }}

{{- define "toolbus.metadata" -}}
metadata:
  name: {{ .name }}
  labels:
    {{- include "toolbus.labels" .root | nindent 4 }}
{{- end }}

{{/* A pod that meets Pod Security `restricted`, as `user`. With `ownsVolumes`, its volumes are made writable for it. */}}
{{- define "toolbus.pod" -}}
automountServiceAccountToken: false
# A Service whose name begins with "kafka" or "toolbus" would otherwise become settings.
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: {{ .user }}
  runAsGroup: {{ .user }}
  {{- if .ownsVolumes }}
  fsGroup: {{ .user }}
  fsGroupChangePolicy: OnRootMismatch
  {{- end }}
  seccompProfile: {type: RuntimeDefault}
{{- with .root.Values.images.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- with .root.Values.nodeSelector }}
nodeSelector: {{ toJson . }}
{{- end }}
{{- with .root.Values.tolerations }}
tolerations: {{ toJson . }}
{{- end }}
{{- end }}

{{- define "toolbus.container" -}}
image: {{ quote .image }}
imagePullPolicy: {{ .root.Values.images.pullPolicy }}
resources: {{ toJson .resources }}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{/* Takes the variable, the Secret and the key. */}}
{{- define "toolbus.secretEnv" -}}
- name: {{ index . 0 }}
  valueFrom:
    secretKeyRef: {name: {{ index . 1 | quote }}, key: {{ index . 2 }}}
{{- end }}

{{/* How the service with the Deployment `name` signs in to Kafka and, with `database`, to PostgreSQL. */}}
{{- define "toolbus.logins" -}}
{{- $kafka := .root.Values.kafka }}
{{- $postgres := .root.Values.postgres }}
{{- if hasPrefix "SASL" $kafka.securityProtocol }}
{{ include "toolbus.secretEnv" (list "KAFKA_SASL_JAAS_CONFIG" ($kafka.secret | default .name) "sasl.jaas.config") }}
{{- end }}
{{- if $kafka.caSecret }}
- {name: KAFKA_SSL_TRUSTSTORE_TYPE, value: PEM}
- {name: KAFKA_SSL_TRUSTSTORE_LOCATION, value: /etc/kafka-ca/ca.crt}
{{- end }}
{{- if .database }}
{{- $secret := $postgres.secret | default (ternary "toolbus-postgres" (print .name "-database") (empty $postgres.url)) }}
{{ include "toolbus.secretEnv" (list "TOOLBUS_DATABASE_USER" $secret "username") }}
{{ include "toolbus.secretEnv" (list "TOOLBUS_DATABASE_PASSWORD" $secret "password") }}
{{- end }}
{{- end }}

{{/* The `volumes` and `volumeMounts` of a `service`: /tmp, its own, and the private CAs. */}}
{{- define "toolbus.storage" -}}
{{- $volumes := prepend .service.volumes (dict "name" "tmp" "emptyDir" (dict "sizeLimit" "256Mi")) -}}
{{- $mounts := prepend .service.volumeMounts (dict "name" "tmp" "mountPath" "/tmp") -}}
{{- $postgres := ternary .root.Values.postgres.caSecret "" .database -}}
{{- range $name, $secret := dict "kafka-ca" .root.Values.kafka.caSecret "postgres-ca" $postgres -}}
  {{- if $secret -}}
    {{- /* Only the certificate: such a Secret may hold the CA's key too. */ -}}
    {{- $source := dict "secretName" $secret "items" (list (dict "key" "ca.crt" "path" "ca.crt")) -}}
    {{- $volumes = append $volumes (dict "name" $name "secret" $source) -}}
    {{- $mounts = append $mounts (dict "name" $name "mountPath" (print "/etc/" $name) "readOnly" true) -}}
  {{- end -}}
{{- end -}}
{{- toJson (dict "volumes" $volumes "volumeMounts" $mounts) -}}
{{- end }}

{{/* Takes the path of the readiness probe. A start may take 10 minutes, since a small node starts every JVM at once. */}}
{{- define "toolbus.probes" -}}
startupProbe:
  httpGet: {path: /q/health/started, port: http}
  periodSeconds: 2
  timeoutSeconds: 2
  failureThreshold: 300
readinessProbe:
  httpGet: {path: {{ . }}, port: http}
  periodSeconds: 3
  timeoutSeconds: 3
livenessProbe:
  httpGet: {path: /q/health/live, port: http}
  timeoutSeconds: 5
  failureThreshold: 6
{{- end }}

{{- define "toolbus.disruptionBudget" -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
{{ include "toolbus.metadata" . }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: {{ .name }}
{{- end }}

{{/* Takes the `storage` of Kafka or PostgreSQL. */}}
{{- define "toolbus.claim" -}}
volumeClaimTemplates:
  - metadata:
      name: data
    spec:
      accessModes: [ReadWriteOnce]
      {{- with .className }}
      storageClassName: {{ quote . }}
      {{- end }}
      resources:
        requests: {storage: {{ quote .size }}}
{{- end }}

{{/* The spec of a pod that runs the file `script` against the API, as the admin, with `env`. */}}
{{- define "toolbus.client" -}}
{{- $resources := dict "requests" (dict "cpu" "10m" "memory" "16Mi") "limits" (dict "memory" "64Mi") -}}
restartPolicy: Never
{{ include "toolbus.pod" (dict "root" .root "user" 10001) }}
containers:
  - name: main
    {{- include "toolbus.container" (dict "root" .root "image" .root.Values.images.curl "resources" $resources) | nindent 4 }}
    command:
      - sh
      - -c
      - |
        {{- .root.Files.Get .script | trim | nindent 8 }}
    env:
      - {name: URL, value: "http://agent-service:8080"}
      {{- $secret := .root.Values.auth.adminSecret | default "toolbus-admin" }}
      {{- include "toolbus.secretEnv" (list "TOKEN" $secret "token") | nindent 6 }}
      {{- range $name, $value := .env }}
      - {name: {{ $name }}, value: {{ replace "$" "$$" $value | toJson }}}
      {{- end }}
{{- end }}
