# Rendered from the chart in deploy/helm/toolbus by `deploy/checks/run --write`. Change the chart, not this.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: tool
spec:
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: tool-SERVICE
  template:
    metadata:
      labels:
        app.kubernetes.io/name: tool-SERVICE
        app.kubernetes.io/part-of: toolbus
    spec:
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
      - name: main
        image: tool
        resources:
          limits:
            memory: 640Mi
          requests:
            cpu: 25m
            memory: 320Mi
        securityContext:
          allowPrivilegeEscalation: false
          readOnlyRootFilesystem: true
          capabilities:
            drop:
            - ALL
        ports:
        - name: http
          containerPort: 8080
        envFrom:
        - configMapRef:
            name: toolbus
        - configMapRef:
            name: tool
        env:
        - name: QUARKUS_HTTP_PORT
          value: '8080'
        - name: TOOLBUS_TOKEN
          valueFrom:
            secretKeyRef:
              name: toolbus-worker
              key: token
        - name: KAFKA_SASL_JAAS_CONFIG
          valueFrom:
            secretKeyRef:
              name: tool-SERVICE
              key: sasl.jaas.config
        - name: TOOLBUS_HTTP_PORT
          value: '8080'
        startupProbe:
          httpGet:
            path: /q/health/started
            port: http
          periodSeconds: 2
          timeoutSeconds: 2
          failureThreshold: 300
        readinessProbe:
          httpGet:
            path: /q/health/ready
            port: http
          periodSeconds: 3
          timeoutSeconds: 3
        livenessProbe:
          httpGet:
            path: /q/health/live
            port: http
          timeoutSeconds: 5
          failureThreshold: 6
        volumeMounts:
        - mountPath: /tmp
          name: tmp
      volumes:
      - emptyDir:
          sizeLimit: 256Mi
        name: tmp
