apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
nameSuffix: -calculator
configMapGenerator:
  - name: tool
    literals:
      - TOOLBUS_SERVICE=calculator
components:
  - ../../../components/tool
images:
  - {name: tool, newName: toolbus/calculator, newTag: 0.1.0}
