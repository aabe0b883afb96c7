apiVersion: postgresql.cnpg.io/v1
kind: Cluster
metadata:
  name: toolbus-db
spec:
  instances: 1
  imageName: ghcr.io/cloudnative-pg/postgresql:17-minimal-trixie
  bootstrap:
    initdb:
      database: toolbus
      owner: toolbus
  postgresql:
    parameters:
      max_connections: "300"
  resources:
    requests: {cpu: 50m, memory: 512Mi}
    limits: {memory: 1Gi}
  storage:
    size: 10Gi
