apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
nameSuffix: -web
configMapGenerator:
  - name: tool
    literals:
      - TOOLBUS_SERVICE=web
components:
  - ../../../components/tool
  - ../../../components/tool-internet
images:
  - {name: tool, newName: toolbus/tool-web, newTag: 0.1.0}
