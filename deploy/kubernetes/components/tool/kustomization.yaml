# All that a tool service needs. The kustomization that uses it makes a ConfigMap "tool" with TOOLBUS_SERVICE, which takes the
# place of SERVICE here, and adds the same name as its nameSuffix. See ../../your-tool.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - deployment.yaml
  - policies.yaml
  - scaling.yaml
replacements:
  - source: {kind: ConfigMap, name: tool, fieldPath: data.TOOLBUS_SERVICE}
    targets:
      - select: {kind: Deployment}
        options: {delimiter: "-", index: 1}
        fieldPaths:
          - spec.selector.matchLabels.[app.kubernetes.io/name]
          - spec.template.metadata.labels.[app.kubernetes.io/name]
          - spec.template.spec.containers.0.env.[name=KAFKA_SASL_JAAS_CONFIG].valueFrom.secretKeyRef.name
      - select: {kind: PodDisruptionBudget}
        options: {delimiter: "-", index: 1}
        fieldPaths: ["spec.selector.matchLabels.[app.kubernetes.io/name]"]
      - select: {kind: NetworkPolicy}
        options: {delimiter: "-", index: 1}
        fieldPaths: ["spec.podSelector.matchLabels.[app.kubernetes.io/name]"]
      - select: {kind: ScaledObject}
        options: {delimiter: "-", index: 1}
        fieldPaths: [spec.scaleTargetRef.name]
      - select: {kind: ScaledObject}
        options: {delimiter: ".", index: 2}
        fieldPaths: [spec.triggers.0.metadata.topic, spec.triggers.0.metadata.consumerGroup]
