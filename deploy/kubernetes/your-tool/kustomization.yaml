# A team's own tool, in the team's own namespace. Copy this folder and ../components, then replace "tips" and every example.com.
#
#   kubectl label namespace tips toolbus.dev/client=true
#   kubectl -n tips create secret generic toolbus-worker --from-file=token            a worker token of your team
#   kubectl -n tips create secret generic tool-tips --from-file=sasl.jaas.config      your Kafka user
#   kubectl -n tips create secret generic toolbus-keda --from-file=password           that user's password, for KEDA
#
# If Kafka has a private CA, add `components: [../components/kafka-ca]`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: tips
resources:
  - service
  - keda.yaml
configMapGenerator:
  - name: toolbus
    literals:
      - TOOLBUS_URL=http://agent-service.toolbus:8080
      - KAFKA_BOOTSTRAP_SERVERS=kafka.example.com:9093
      - KAFKA_SECURITY_PROTOCOL=SASL_SSL
      - KAFKA_SASL_MECHANISM=SCRAM-SHA-512
      - QUARKUS_LOG_CONSOLE_JSON_ENABLED=true
  - name: toolbus-keda
    options:
      disableNameSuffixHash: true
    literals:
      - username=tool-tips
      - sasl=scram_sha512
      - tls=enable
