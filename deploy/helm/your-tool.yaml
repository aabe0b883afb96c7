# A team's own tool, in the team's own namespace. Replace "tips" and every example.com.
#
#   kubectl label namespace tips toolbus.dev/client=true
#   kubectl -n tips create secret generic toolbus-worker --from-file=token            a worker token of your team
#   kubectl -n tips create secret generic tool-tips --from-file=sasl.jaas.config      your Kafka user
#   kubectl -n tips create secret generic toolbus-keda --from-file=password           that user's password, for KEDA
#   helm install tips deploy/helm/toolbus -n tips -f deploy/helm/your-tool.yaml
agentService:
  url: http://agent-service.toolbus:8080
kafka:
  # For the chart's own Kafka: toolbus-kafka.toolbus.svc:9092 and PLAINTEXT, and only the first Secret.
  bootstrapServers: kafka.example.com:9093
  securityProtocol: SASL_SSL
extraTools:
  tips:
    image: registry.example.com/tips:1
    # The tool's own settings, such as {TOOLBUS_SHARED_WITH: "billing,support"}.
    env: {}
keda:
  enabled: true
  username: tool-tips
