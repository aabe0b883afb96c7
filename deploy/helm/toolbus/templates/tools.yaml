{{- $settings := include "toolbus.settings" . | fromJson }}
{{- range $service, $tool := include "toolbus.tools" . | fromJson }}
{{- $name := print "tool-" $service }}
{{- $it := dict "root" $ "name" $name "service" $tool "database" $tool.database }}
{{- $storage := include "toolbus.storage" $it | fromJson }}
{{- $env := dict "TOOLBUS_SERVICE" $service }}
{{- /* The shared settings open the bundled tools to every team, which must not happen to one's own unasked. */}}
{{- if not (or $tool.repository $.Values.agentService.url) }}{{ $_ := set $env "TOOLBUS_SHARED_WITH" "" }}{{ end }}
{{- $env = include "toolbus.strings" (mergeOverwrite $env $tool.env) | fromJson }}
---
apiVersion: v1
kind: ConfigMap
{{ include "toolbus.metadata" $it }}
data:
  {{- toYaml $env | nindent 2 }}
{{- if and $tool.repository (eq $service "files") }}
---
apiVersion: v1
kind: ConfigMap
{{ include "toolbus.metadata" (dict "root" $ "name" "sample-files") }}
data:
  {{- ($.Files.Glob "files/welcome.txt").AsConfig | nindent 2 }}
{{- end }}
---
apiVersion: apps/v1
kind: Deployment
{{ include "toolbus.metadata" $it }}
spec:
  {{- if not $.Values.keda.enabled }}
  replicas: {{ $tool.replicas }}
  {{- end }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels:
      app.kubernetes.io/name: {{ $name }}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: {{ $name }}
        app.kubernetes.io/part-of: toolbus
      annotations:
        checksum/settings: {{ list $settings $env | toJson | sha256sum | quote }}
        {{- with $.Values.podAnnotations }}{{ toYaml . | nindent 8 }}{{ end }}
    spec:
      terminationGracePeriodSeconds: {{ $tool.terminationGracePeriodSeconds }}
      {{- include "toolbus.pod" (dict "root" $ "user" 10001) | nindent 6 }}
      containers:
        - name: main
          {{- include "toolbus.container" (dict "root" $ "image" $tool.image "resources" $tool.resources) | nindent 10 }}
          ports:
            - {name: http, containerPort: 8080}
          envFrom:
            - configMapRef: {name: toolbus}
            - configMapRef: {name: {{ $name }}}
            {{- with $tool.envFrom }}{{ toYaml . | nindent 12 }}{{ end }}
          env:
            - {name: QUARKUS_HTTP_PORT, value: "8080"}
            {{- include "toolbus.secretEnv" (list "TOOLBUS_TOKEN" (coalesce $tool.tokenSecret $.Values.auth.workerSecret "toolbus-worker") "token") | nindent 12 }}
            {{- with include "toolbus.logins" $it | trim }}{{ nindent 12 . }}{{ end }}
            # Where the Python SDK serves its probes.
            - {name: TOOLBUS_HTTP_PORT, value: "8080"}
          {{- include "toolbus.probes" "/q/health/ready" | nindent 10 }}
          volumeMounts:
            {{- toYaml $storage.volumeMounts | nindent 12 }}
      volumes:
        {{- toYaml $storage.volumes | nindent 8 }}
---
# Calls wait in their topic, so even a single instance may be evicted.
{{ include "toolbus.disruptionBudget" $it }}
{{- if $.Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "toolbus.metadata" $it }}
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: {{ $name }}
  policyTypes: [Ingress, Egress]
  ingress:
    # Only Prometheus connects to a tool.
    - from:
        - namespaceSelector:
            matchLabels: {toolbus.dev/monitoring: "true"}
      ports:
        - port: http
  egress:
    - to:
        - namespaceSelector: {}
          podSelector:
            matchLabels: {app.kubernetes.io/name: agent-service}
      ports:
        - port: 8080
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53}
        # Kafka and OTLP.
        - {port: 9092, endPort: 9098}
        - {port: 4317, endPort: 4318}
        {{- $all := merge (dict) $env $settings }}
        {{- $addresses := list $all.KAFKA_BOOTSTRAP_SERVERS $all.OTEL_EXPORTER_OTLP_ENDPOINT }}
        {{- if $tool.internet }}{{ $addresses = concat $addresses (list $all.HTTPS_PROXY $all.HTTP_PROXY) }}{{ end }}
        {{- if $tool.database }}{{ $addresses = append $addresses $all.TOOLBUS_DATABASE_URL }}{{ end }}
        {{- /* The first rule covers an orchestrator in this cluster. */}}
        {{- if not (hasPrefix "http://agent-service" $all.TOOLBUS_URL) }}{{ $addresses = concat $addresses (splitList "," $all.TOOLBUS_URL) }}{{ end }}
        {{- $allowed := concat (untilStep 9092 9099 1) (list 5432 4317 4318) }}
        {{- range include "toolbus.otherPorts" (dict "addresses" $addresses "allowed" $allowed) | fromJsonArray }}
        - {{ toJson . }}
        {{- end }}
    {{- if $tool.database }}
    - ports: [{port: 5432}]
    {{- end }}
    {{- if $tool.internet }}
    # The public web over IPv4, and no private or link-local address.
    - to:
        - ipBlock:
            cidr: 0.0.0.0/0
            except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
      ports: [{port: 80}, {port: 443}]
    {{- end }}
    {{- with $tool.extraEgress }}{{ toYaml . | nindent 4 }}{{ end }}
{{- end }}
{{- end }}
