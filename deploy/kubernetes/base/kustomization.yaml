# The orchestrator and the bundled tools. An overlay says where Kafka and PostgreSQL are.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - agent-service
  - tools/calculator
  - tools/catalog
  - tools/files
  - tools/orders
  - tools/weather
  - tools/web
  - keda.yaml
configMapGenerator:
  # Every service reads this.
  - name: toolbus
    literals:
      - TOOLBUS_URL=http://agent-service:8080
      - TOOLBUS_SHARED_WITH=*
      - KAFKA_SASL_MECHANISM=SCRAM-SHA-512
      - QUARKUS_LOG_CONSOLE_JSON_ENABLED=true
      # Tracing is off while this is empty.
      - OTEL_EXPORTER_OTLP_ENDPOINT=
      - OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf
  - name: toolbus-keda
    options:
      disableNameSuffixHash: true
    literals:
      - username=toolbus-keda
      - sasl=scram_sha512
      - tls=enable
