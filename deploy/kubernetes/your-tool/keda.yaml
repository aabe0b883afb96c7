# Rendered from the chart in deploy/helm/toolbus by `deploy/checks/run --write`. Change the chart, not this.
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: toolbus-kafka
spec:
  configMapTargetRef:
  - parameter: sasl
    name: toolbus-keda
    key: sasl
  - parameter: tls
    name: toolbus-keda
    key: tls
  - parameter: username
    name: toolbus-keda
    key: username
  secretTargetRef:
  - parameter: password
    name: toolbus-keda
    key: password
