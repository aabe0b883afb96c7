{{- if not .Values.agentService.url }}
{{- $service := .Values.agentService }}
{{- $it := dict "root" . "name" "agent-service" "service" $service "database" true }}
{{- $storage := include "toolbus.storage" $it | fromJson }}
{{- $bootstrap := include "toolbus.bootstrap" . | fromJson }}
{{- $settings := include "toolbus.settings" . | fromJson }}
{{- $env := deepCopy $service.env }}
{{- with .Values.ingress.host }}
  {{- $env = merge $env (dict "TOOLBUS_PUBLIC_URL" (print (ternary "http://" "https://" (empty $.Values.ingress.tlsSecret)) .)) }}
{{- end }}
apiVersion: v1
kind: ConfigMap
{{ include "toolbus.metadata" (dict "root" . "name" "toolbus-bootstrap") }}
data:
  bootstrap.yaml: |
    {{- toYaml $bootstrap | nindent 4 }}
---
apiVersion: apps/v1
kind: Deployment
{{ include "toolbus.metadata" $it }}
spec:
  replicas: {{ $service.replicas }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels:
      app.kubernetes.io/name: agent-service
  template:
    metadata:
      labels:
        app.kubernetes.io/name: agent-service
        app.kubernetes.io/part-of: toolbus
      annotations:
        checksum/settings: {{ list $settings $bootstrap | toJson | sha256sum | quote }}
        {{- with .Values.podAnnotations }}{{ toYaml . | nindent 8 }}{{ end }}
    spec:
      terminationGracePeriodSeconds: {{ $service.terminationGracePeriodSeconds }}
      {{- include "toolbus.pod" (dict "root" . "user" 10001) | nindent 6 }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: agent-service
      containers:
        - name: main
          {{- $image := include "toolbus.image" (dict "root" . "repository" "toolbus/agent-service") }}
          {{- include "toolbus.container" (dict "root" . "image" $image "resources" $service.resources) | nindent 10 }}
          ports:
            - {name: http, containerPort: 8080}
          envFrom:
            - configMapRef: {name: toolbus}
            {{- with $service.envFrom }}{{ toYaml . | nindent 12 }}{{ end }}
          env:
            - {name: QUARKUS_HTTP_PORT, value: "8080"}
            - {name: TOOLBUS_BOOTSTRAP_FILE, value: /etc/toolbus/bootstrap.yaml}
            {{- include "toolbus.secretEnv" (list "TOOLBUS_ADMIN_TOKEN" (.Values.auth.adminSecret | default "toolbus-admin") "token") | nindent 12 }}
            {{- include "toolbus.secretEnv" (list "TOOLBUS_WORKER_TOKEN" (.Values.auth.workerSecret | default "toolbus-worker") "token") | nindent 12 }}
            - name: TOOLBUS_MODEL_API_KEY
              valueFrom:
                secretKeyRef:
                  name: {{ .Values.model.apiKeySecret | default "toolbus-model" | quote }}
                  key: api-key
                  optional: {{ empty .Values.model.apiKeySecret }}
            {{- include "toolbus.logins" $it | trim | nindent 12 }}
            {{- range $name, $value := include "toolbus.strings" $env | fromJson }}
            - {name: {{ quote $name }}, value: {{ replace "$" "$$" $value | toJson }}}
            {{- end }}
          {{- include "toolbus.probes" "/q/health/group/routing" | nindent 10 }}
          lifecycle:
            preStop:
              sleep: {seconds: 5}
          volumeMounts:
            {{- toYaml $storage.volumeMounts | nindent 12 }}
            - {name: bootstrap, mountPath: /etc/toolbus, readOnly: true}
      volumes:
        {{- toYaml $storage.volumes | nindent 8 }}
        - name: bootstrap
          configMap: {name: toolbus-bootstrap}
---
apiVersion: v1
kind: Service
{{ include "toolbus.metadata" $it }}
spec:
  selector:
    app.kubernetes.io/name: agent-service
  ports:
    # HTTP/1.1, and gRPC over HTTP/2 without TLS.
    - name: http
      port: 8080
      targetPort: http
---
{{ include "toolbus.disruptionBudget" $it }}
{{- if .Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "toolbus.metadata" $it }}
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: agent-service
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/part-of: toolbus}
        # Clients and other teams' tools.
        - namespaceSelector:
            matchLabels: {toolbus.dev/client: "true"}
        - namespaceSelector:
            matchLabels: {toolbus.dev/monitoring: "true"}
        {{- if .Values.ingress.enabled }}{{ toYaml .Values.ingress.from | nindent 8 }}{{ end }}
      ports:
        - port: http
  egress:
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53}
        # Kafka, PostgreSQL and OTLP.
        - {port: 9092, endPort: 9098}
        - {port: 5432}
        - {port: 4317, endPort: 4318}
        # Models (hosted, vLLM, Ollama) and the OIDC issuer.
        - {port: 443}
        - {port: 8000}
        - {port: 11434}
        {{- $all := merge (dict) $env $settings }}
        {{- $addresses := list $all.KAFKA_BOOTSTRAP_SERVERS $all.TOOLBUS_DATABASE_URL $all.OTEL_EXPORTER_OTLP_ENDPOINT
          $all.TOOLBUS_OIDC_ISSUER $all.HTTPS_PROXY $all.HTTP_PROXY }}
        {{- range $bootstrap.models }}{{ $addresses = append $addresses .base_url }}{{ end }}
        {{- $allowed := concat (untilStep 9092 9099 1) (list 5432 4317 4318 443 8000 11434) }}
        {{- range include "toolbus.otherPorts" (dict "addresses" $addresses "allowed" $allowed) | fromJsonArray }}
        - {{ toJson . }}
        {{- end }}
    {{- with $service.extraEgress }}{{ toYaml . | nindent 4 }}{{ end }}
{{- end }}
{{- end }}
