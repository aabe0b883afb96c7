# Rendered from the chart in deploy/helm/toolbus by `deploy/checks/run --write`. Change the chart, not this.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: tool
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: tool-SERVICE
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: tool
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: tool-SERVICE
  policyTypes:
  - Ingress
  - Egress
  ingress:
  - from:
    - namespaceSelector:
        matchLabels:
          toolbus.dev/monitoring: 'true'
    ports:
    - port: http
  egress:
  - to:
    - namespaceSelector: {}
      podSelector:
        matchLabels:
          app.kubernetes.io/name: agent-service
    ports:
    - port: 8080
  - ports:
    - port: 53
      protocol: UDP
    - port: 53
    - port: 9092
      endPort: 9098
    - port: 4317
      endPort: 4318
