apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: toolbus
spec:
  kafka:
    listeners:
      - name: sasl
        port: 9092
        type: internal
        tls: false
        authentication: {type: scram-sha-512}
    authorization: {type: simple}
    config:
      auto.create.topics.enable: false
      default.replication.factor: 1
      min.insync.replicas: 1
      offsets.topic.replication.factor: 1
      transaction.state.log.replication.factor: 1
      transaction.state.log.min.isr: 1
      group.initial.rebalance.delay.ms: 0
  entityOperator:
    userOperator: {}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: node
  labels:
    strimzi.io/cluster: toolbus
spec:
  replicas: 1
  roles: [controller, broker]
  resources:
    requests: {cpu: 100m, memory: 1Gi}
    limits: {memory: 1536Mi}
  storage:
    type: persistent-claim
    size: 10Gi
    deleteClaim: true
