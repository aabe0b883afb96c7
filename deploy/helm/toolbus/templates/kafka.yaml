{{- if not .Values.kafka.bootstrapServers }}
{{- $kafka := .Values.kafka.bundled }}
{{- $it := dict "root" . "name" "toolbus-kafka" }}
apiVersion: apps/v1
kind: StatefulSet
{{ include "toolbus.metadata" $it }}
spec:
  serviceName: toolbus-kafka
  # The default would never replace a pod that a wrong value keeps from starting.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: toolbus-kafka
  template:
    metadata:
      labels:
        app.kubernetes.io/name: toolbus-kafka
    spec:
      {{- /* The image's user, appuser. */}}
      {{- include "toolbus.pod" (dict "root" . "user" 1000 "ownsVolumes" true) | nindent 6 }}
      containers:
        - name: main
          {{- include "toolbus.container" (dict "root" . "image" $kafka.image "resources" $kafka.resources) | nindent 10 }}
          ports:
            - {name: kafka, containerPort: 9092}
          env:
            - {name: KAFKA_HEAP_OPTS, value: "-Xmx{{ $kafka.heap }}"}
            - {name: KAFKA_NODE_ID, value: "1"}
            - {name: KAFKA_PROCESS_ROLES, value: "broker,controller"}
            - {name: KAFKA_LISTENERS, value: "PLAINTEXT://:9092,CONTROLLER://localhost:9093"}
            - {name: KAFKA_ADVERTISED_LISTENERS, value: "PLAINTEXT://{{ include "toolbus.kafkaAddress" . }}"}
            - {name: KAFKA_CONTROLLER_LISTENER_NAMES, value: CONTROLLER}
            - {name: KAFKA_CONTROLLER_QUORUM_VOTERS, value: "1@localhost:9093"}
            # Below the mount, where a volume may have a lost+found that Kafka would take for a topic.
            - {name: KAFKA_LOG_DIRS, value: /var/lib/kafka/data/log}
            - {name: KAFKA_AUTO_CREATE_TOPICS_ENABLE, value: "false"}
            - {name: KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR, value: "1"}
            - {name: KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS, value: "3"}
            - {name: KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS, value: "0"}
          readinessProbe:
            tcpSocket: {port: kafka}
            periodSeconds: 3
          volumeMounts:
            - {name: data, mountPath: /var/lib/kafka/data}
            # The image writes its settings and its own logs here.
            - {name: config, mountPath: /opt/kafka/config}
            - {name: logs, mountPath: /opt/kafka/logs}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: config, emptyDir: {}}
        - {name: logs, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
  {{- include "toolbus.claim" $kafka.storage | nindent 2 }}
---
apiVersion: v1
kind: Service
{{ include "toolbus.metadata" $it }}
spec:
  selector:
    app.kubernetes.io/name: toolbus-kafka
  ports:
    - {name: kafka, port: 9092, targetPort: kafka}
{{- if .Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "toolbus.metadata" $it }}
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: toolbus-kafka
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/part-of: toolbus}
        - podSelector:
            matchLabels: {app.kubernetes.io/name: toolbus-kafka}
        # Other teams' tools.
        - namespaceSelector:
            matchLabels: {toolbus.dev/client: "true"}
          podSelector:
            matchLabels: {app.kubernetes.io/part-of: toolbus}
        {{- if .Values.keda.enabled }}
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: {{ quote .Values.keda.namespace }}}
        {{- end }}
      ports:
        - port: kafka
{{- end }}
{{- end }}
