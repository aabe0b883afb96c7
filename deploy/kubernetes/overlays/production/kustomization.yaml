# For a Kafka and a PostgreSQL that exist. Replace every example.com here and in bootstrap.yaml.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: toolbus
resources:
  - ../../base
components:
  - ../../components/monitoring
replicas:
  - {name: agent-service, count: 3}
configMapGenerator:
  - name: toolbus
    behavior: merge
    literals:
      - KAFKA_BOOTSTRAP_SERVERS=kafka.example.com:9093
      - KAFKA_SECURITY_PROTOCOL=SASL_SSL
      - TOOLBUS_DATABASE_URL=postgresql://postgres.example.com:5432/toolbus?sslmode=require
      - TOOLBUS_TOPICS_PARTITIONS=6
      - TOOLBUS_TOPICS_REPLICATION=3
      - TOOLBUS_TOPICS_RETENTION=7d
      - TOOLBUS_RUNS_RETENTION=90d
  - name: toolbus-bootstrap
    behavior: replace
    files:
      - bootstrap.yaml
patches:
  - target: {kind: Deployment}
    patch: |
      - {op: replace, path: /spec/template/spec/containers/0/resources/requests/cpu, value: 100m}
  - target: {kind: Deployment, name: agent-service|tool-catalog}
    patch: |
      - {op: replace, path: /spec/template/spec/containers/0/resources/requests/cpu, value: 500m}
images:
  - {name: toolbus/agent-service, newName: registry.example.com/toolbus/agent-service}
  - {name: toolbus/calculator, newName: registry.example.com/toolbus/calculator}
  - {name: toolbus/tool-catalog, newName: registry.example.com/toolbus/tool-catalog}
  - {name: toolbus/tool-files, newName: registry.example.com/toolbus/tool-files}
  - {name: toolbus/tool-orders, newName: registry.example.com/toolbus/tool-orders}
  - {name: toolbus/tool-weather, newName: registry.example.com/toolbus/tool-weather}
  - {name: toolbus/tool-web, newName: registry.example.com/toolbus/tool-web}
