# Rendered from the chart in deploy/helm/toolbus by `deploy/checks/run --write`. Change the chart, not this.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: tool
spec:
  scaleTargetRef:
    name: tool-SERVICE
  minReplicaCount: 1
  maxReplicaCount: 6
  pollingInterval: 5
  triggers:
  - type: kafka
    authenticationRef:
      name: toolbus-kafka
    metadata:
      bootstrapServersFromEnv: KAFKA_BOOTSTRAP_SERVERS
      topic: toolbus.calls.SERVICE
      consumerGroup: toolbus.calls.SERVICE
      offsetResetPolicy: earliest
      lagThreshold: '200'
      excludePersistentLag: 'true'
