apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
nameSuffix: -tips
configMapGenerator:
  # The tool's own settings go here too, such as TOOLBUS_SHARED_WITH=billing,support.
  - name: tool
    literals:
      - TOOLBUS_SERVICE=tips
components:
  # Add ../../components/tool-internet or tool-database if it needs them.
  - ../../components/tool
images:
  - {name: tool, newName: registry.example.com/tips, newTag: "1"}
