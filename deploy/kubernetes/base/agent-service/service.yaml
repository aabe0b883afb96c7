# Rendered from the chart in deploy/helm/toolbus by `deploy/checks/run --write`. Change the chart, not this.
apiVersion: v1
kind: Service
metadata:
  name: agent-service
spec:
  selector:
    app.kubernetes.io/name: agent-service
  ports:
  - name: http
    port: 8080
    targetPort: http
