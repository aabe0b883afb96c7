# Rendered from the chart in deploy/helm/toolbus by `deploy/checks/run --write`. Change the chart, not this.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: agent-service
spec:
  replicas: 2
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: agent-service
  template:
    metadata:
      labels:
        app.kubernetes.io/name: agent-service
        app.kubernetes.io/part-of: toolbus
    spec:
      terminationGracePeriodSeconds: 45
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
      - maxSkew: 1
        topologyKey: kubernetes.io/hostname
        whenUnsatisfiable: ScheduleAnyway
        labelSelector:
          matchLabels:
            app.kubernetes.io/name: agent-service
      containers:
      - name: main
        image: toolbus/agent-service:0.1.0
        resources:
          limits:
            memory: 1792Mi
          requests:
            cpu: 200m
            memory: 768Mi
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
        env:
        - name: QUARKUS_HTTP_PORT
          value: '8080'
        - name: TOOLBUS_BOOTSTRAP_FILE
          value: /etc/toolbus/bootstrap.yaml
        - name: TOOLBUS_ADMIN_TOKEN
          valueFrom:
            secretKeyRef:
              name: toolbus-admin
              key: token
        - name: TOOLBUS_WORKER_TOKEN
          valueFrom:
            secretKeyRef:
              name: toolbus-worker
              key: token
        - name: TOOLBUS_MODEL_API_KEY
          valueFrom:
            secretKeyRef:
              name: toolbus-model
              key: api-key
              optional: true
        - name: KAFKA_SASL_JAAS_CONFIG
          valueFrom:
            secretKeyRef:
              name: agent-service
              key: sasl.jaas.config
        - name: TOOLBUS_DATABASE_USER
          valueFrom:
            secretKeyRef:
              name: agent-service-database
              key: username
        - name: TOOLBUS_DATABASE_PASSWORD
          valueFrom:
            secretKeyRef:
              name: agent-service-database
              key: password
        startupProbe:
          httpGet:
            path: /q/health/started
            port: http
          periodSeconds: 2
          timeoutSeconds: 2
          failureThreshold: 300
        readinessProbe:
          httpGet:
            path: /q/health/group/routing
            port: http
          periodSeconds: 3
          timeoutSeconds: 3
        livenessProbe:
          httpGet:
            path: /q/health/live
            port: http
          timeoutSeconds: 5
          failureThreshold: 6
        lifecycle:
          preStop:
            sleep:
              seconds: 5
        volumeMounts:
        - mountPath: /tmp
          name: tmp
        - name: bootstrap
          mountPath: /etc/toolbus
          readOnly: true
      volumes:
      - emptyDir:
          sizeLimit: 256Mi
        name: tmp
      - name: bootstrap
        configMap:
          name: toolbus-bootstrap
