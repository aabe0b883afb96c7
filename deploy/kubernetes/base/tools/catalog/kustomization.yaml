apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
nameSuffix: -catalog
configMapGenerator:
  - name: tool
    literals:
      - TOOLBUS_SERVICE=catalog
components:
  - ../../../components/tool
  - ../../../components/tool-database
images:
  - {name: tool, newName: toolbus/tool-catalog, newTag: 0.1.0}
patches:
  - target: {kind: Deployment}
    patch: |
      - op: replace
        path: /spec/template/spec/containers/0/resources
        value:
          requests: {cpu: 50m, memory: 768Mi}
          limits: {memory: 2Gi}
