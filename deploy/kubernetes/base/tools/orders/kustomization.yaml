apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
nameSuffix: -orders
configMapGenerator:
  - name: tool
    literals:
      - TOOLBUS_SERVICE=orders
components:
  - ../../../components/tool
  - ../../../components/tool-database
images:
  - {name: tool, newName: toolbus/tool-orders, newTag: 0.1.0}
patches:
  - target: {kind: Deployment}
    patch: |
      - op: replace
        path: /spec/template/spec/containers/0/resources
        value:
          requests: {cpu: 25m, memory: 384Mi}
          limits: {memory: 768Mi}
