apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: tool
spec:
  scaleTargetRef:
    name: tool-SERVICE
  # The first instance registers the service, which makes its topic. After that, 0 works too.
  minReplicaCount: 1
  # An instance beyond the topic's partitions would get no calls.
  maxReplicaCount: 6
  pollingInterval: 5
  triggers:
    - type: kafka
      authenticationRef: {name: toolbus-kafka}
      metadata:
        bootstrapServersFromEnv: KAFKA_BOOTSTRAP_SERVERS
        topic: toolbus.calls.SERVICE
        consumerGroup: toolbus.calls.SERVICE
        offsetResetPolicy: earliest
        # Lag includes the calls that are running, and those finished since the last commit.
        lagThreshold: "200"
