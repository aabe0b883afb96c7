# Production, with a native image for each service that has one. Resources stay the JVM's until you have measured yours.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../production
images:
  - {name: .*/agent-service, newTag: 0.1.0-native}
  - {name: .*/calculator, newTag: 0.1.0-native}
  - {name: .*/tool-files, newTag: 0.1.0-native}
  - {name: .*/tool-orders, newTag: 0.1.0-native}
  - {name: .*/tool-weather, newTag: 0.1.0-native}
