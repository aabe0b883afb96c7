# For a Kafka and a PostgreSQL that exist, KEDA and the Prometheus operator. Replace every example.com.
# docs/deploy.md lists the Secrets to make first.
#
#   helm install toolbus deploy/helm/toolbus -n toolbus -f deploy/helm/production.yaml
images:
  registry: registry.example.com
model:
  url: https://models.example.com/v1
  name: your-model
  apiKeySecret: toolbus-model
auth:
  adminSecret: toolbus-admin
  workerSecret: toolbus-worker
kafka:
  bootstrapServers: kafka.example.com:9093
  securityProtocol: SASL_SSL
postgres:
  url: postgresql://postgres.example.com:5432/toolbus?sslmode=require
env:
  TOOLBUS_TOPICS_PARTITIONS: 6
  TOOLBUS_TOPICS_REPLICATION: 3
  TOOLBUS_TOPICS_RETENTION: 7d
  TOOLBUS_RUNS_RETENTION: 90d
agentService:
  replicas: 3
  resources:
    requests: {cpu: 500m}
toolDefaults:
  resources:
    requests: {cpu: 100m}
tools:
  catalog:
    resources:
      requests: {cpu: 500m}
keda:
  enabled: true
monitoring:
  enabled: true
