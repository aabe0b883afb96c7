apiVersion: apps/v1
kind: Deployment
metadata:
  name: tool
spec:
  # KEDA sets the number of replicas.
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels:
      app.kubernetes.io/name: tool-SERVICE
  template:
    metadata:
      labels:
        app.kubernetes.io/name: tool-SERVICE
        app.kubernetes.io/part-of: toolbus
    spec:
      # 25 s for running calls (TOOLBUS_DRAIN_TIMEOUT), and time to commit and close.
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      # A Service whose name begins with "kafka" or "toolbus" would otherwise become settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: main
          image: tool
          ports:
            - {name: http, containerPort: 8080}
          envFrom:
            - configMapRef: {name: toolbus}
            - configMapRef: {name: tool}
          env:
            - {name: QUARKUS_HTTP_PORT, value: "8080"}
            - name: TOOLBUS_TOKEN
              valueFrom:
                secretKeyRef: {name: toolbus-worker, key: token}
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: tool-SERVICE, key: sasl.jaas.config}
          resources:
            requests: {cpu: 100m, memory: 320Mi}
            limits: {memory: 640Mi}
          startupProbe:
            httpGet: {path: /q/health/started, port: http}
            periodSeconds: 2
            failureThreshold: 120
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 3
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tmp
          emptyDir: {sizeLimit: 256Mi}
