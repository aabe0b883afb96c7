# Makes every service, and KEDA, trust Kafka's private CA. It reads the key ca.crt of the Secret toolbus-kafka-ca.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: Deployment}
    patch: |
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value: {name: KAFKA_SSL_TRUSTSTORE_TYPE, value: PEM}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value: {name: KAFKA_SSL_TRUSTSTORE_LOCATION, value: /etc/kafka-ca/ca.crt}
      - op: add
        path: /spec/template/spec/containers/0/volumeMounts/-
        value: {name: kafka-ca, mountPath: /etc/kafka-ca, readOnly: true}
      - op: add
        path: /spec/template/spec/volumes/-
        value: {name: kafka-ca, secret: {secretName: toolbus-kafka-ca, items: [{key: ca.crt, path: ca.crt}]}}
  - target: {kind: TriggerAuthentication}
    patch: |
      - {op: add, path: /spec/secretTargetRef/-, value: {parameter: ca, name: toolbus-kafka-ca, key: ca.crt}}
