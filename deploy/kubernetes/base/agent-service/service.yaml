apiVersion: v1
kind: Service
metadata:
  name: agent-service
spec:
  selector:
    app.kubernetes.io/name: agent-service
  ports:
    # HTTP/1.1, and gRPC over HTTP/2 without TLS.
    - name: http
      port: 8080
      targetPort: http
