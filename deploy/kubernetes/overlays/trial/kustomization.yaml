# Brings its own Kafka and PostgreSQL, one node each. Needs the Strimzi, CloudNativePG and KEDA operators.
# Strimzi must watch the namespace toolbus: by default it watches only its own.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: toolbus
resources:
  - ../../base
  - kafka.yaml
  - kafka-users.yaml
  - postgres.yaml
configMapGenerator:
  - name: toolbus
    behavior: merge
    literals:
      # With the namespace, because KEDA connects from its own.
      - KAFKA_BOOTSTRAP_SERVERS=toolbus-kafka-bootstrap.toolbus.svc:9092
      - KAFKA_SECURITY_PROTOCOL=SASL_PLAINTEXT
      - TOOLBUS_DATABASE_URL=postgresql://toolbus-db-rw:5432/toolbus
      - TOOLBUS_TOPICS_REPLICATION=1
      - TOOLBUS_TOPICS_RETENTION=1d
  - name: toolbus-keda
    behavior: merge
    literals:
      - tls=disable
patches:
  # CloudNativePG makes one role, which all share here.
  - target: {kind: Deployment, name: agent-service|tool-orders|tool-catalog}
    patch: |
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: any}
      spec:
        template:
          spec:
            containers:
              - name: main
                env:
                  - name: TOOLBUS_DATABASE_USER
                    valueFrom:
                      secretKeyRef: {name: toolbus-db-app}
                  - name: TOOLBUS_DATABASE_PASSWORD
                    valueFrom:
                      secretKeyRef: {name: toolbus-db-app}
