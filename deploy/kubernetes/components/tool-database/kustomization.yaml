# For a tool with a schema in PostgreSQL. List it after ../tool. It reads the Secret tool-SERVICE-database.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: Deployment}
    patch: |
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: TOOLBUS_DATABASE_USER
          valueFrom:
            secretKeyRef: {name: tool-SERVICE-database, key: username}
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: TOOLBUS_DATABASE_PASSWORD
          valueFrom:
            secretKeyRef: {name: tool-SERVICE-database, key: password}
  - target: {kind: NetworkPolicy}
    patch: |
      - {op: add, path: /spec/egress/-, value: {ports: [{port: 5432}]}}
replacements:
  - source: {kind: ConfigMap, name: tool, fieldPath: data.TOOLBUS_SERVICE}
    targets:
      - select: {kind: Deployment}
        options: {delimiter: "-", index: 1}
        fieldPaths:
          - spec.template.spec.containers.0.env.[name=TOOLBUS_DATABASE_USER].valueFrom.secretKeyRef.name
          - spec.template.spec.containers.0.env.[name=TOOLBUS_DATABASE_PASSWORD].valueFrom.secretKeyRef.name
