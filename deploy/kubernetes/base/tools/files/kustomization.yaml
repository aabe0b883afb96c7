apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
nameSuffix: -files
configMapGenerator:
  - name: tool
    literals:
      - TOOLBUS_SERVICE=files
      - FILES_ROOTS=/files
  - name: sample
    files:
      - welcome.txt
components:
  - ../../../components/tool
images:
  - {name: tool, newName: toolbus/tool-files, newTag: 0.1.0}
patches:
  - target: {kind: Deployment}
    patch: |
      - op: add
        path: /spec/template/spec/volumes/-
        value: {name: files, configMap: {name: sample}}
      - op: add
        path: /spec/template/spec/containers/0/volumeMounts/-
        value: {name: files, mountPath: /files, readOnly: true}
