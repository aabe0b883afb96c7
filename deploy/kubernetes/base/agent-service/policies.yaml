# Rendered from the chart in deploy/helm/toolbus by `deploy/checks/run --write`. Change the chart, not this.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: agent-service
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: agent-service
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: agent-service
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: agent-service
  policyTypes:
  - Ingress
  - Egress
  ingress:
  - from:
    - podSelector:
        matchLabels:
          app.kubernetes.io/part-of: toolbus
    - namespaceSelector:
        matchLabels:
          toolbus.dev/client: 'true'
    - namespaceSelector:
        matchLabels:
          toolbus.dev/monitoring: 'true'
    ports:
    - port: http
  egress:
  - ports:
    - port: 53
      protocol: UDP
    - port: 53
    - port: 9092
      endPort: 9098
    - port: 5432
    - port: 4317
      endPort: 4318
    - port: 443
    - port: 8000
    - port: 11434
