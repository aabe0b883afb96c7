# Scraping and alerts for the Prometheus operator, and a dashboard for Grafana's sidecar.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - scraping.yaml
  - alerts.yaml
configMapGenerator:
  - name: toolbus-dashboard
    options:
      disableNameSuffixHash: true
      labels: {grafana_dashboard: "1"}
    files:
      - toolbus.json=dashboard.json
