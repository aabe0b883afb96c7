apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
nameSuffix: -weather
configMapGenerator:
  - name: tool
    literals:
      - TOOLBUS_SERVICE=weather
components:
  - ../../../components/tool
  - ../../../components/tool-internet
images:
  - {name: tool, newName: toolbus/tool-weather, newTag: 0.1.0}
