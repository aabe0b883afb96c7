{{- if not (or .Values.postgres.url .Values.agentService.url) }}
{{- $postgres := .Values.postgres.bundled }}
{{- $it := dict "root" . "name" "toolbus-postgres" }}
{{- $secret := .Values.postgres.secret | default "toolbus-postgres" }}
apiVersion: apps/v1
kind: StatefulSet
{{ include "toolbus.metadata" $it }}
spec:
  serviceName: toolbus-postgres
  # The default would never replace a pod that a wrong value keeps from starting.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: toolbus-postgres
  template:
    metadata:
      labels:
        app.kubernetes.io/name: toolbus-postgres
    spec:
      {{- /* The image's user, postgres. */}}
      {{- include "toolbus.pod" (dict "root" . "user" 999 "ownsVolumes" true) | nindent 6 }}
      containers:
        - name: main
          {{- include "toolbus.container" (dict "root" . "image" $postgres.image "resources" $postgres.resources) | nindent 10 }}
          args: [-c, max_connections=300]
          ports:
            - {name: postgres, containerPort: 5432}
          env:
            # Below the mount, since PostgreSQL must own its folder and find it empty.
            - {name: PGDATA, value: /var/lib/postgresql/data/pgdata}
            - {name: POSTGRES_DB, value: toolbus}
            {{- include "toolbus.secretEnv" (list "POSTGRES_USER" $secret "username") | nindent 12 }}
            {{- include "toolbus.secretEnv" (list "POSTGRES_PASSWORD" $secret "password") | nindent 12 }}
          # Over TCP, because the server that the image starts to make the database listens only on a socket.
          readinessProbe:
            exec:
              command: [sh, -c, 'pg_isready --host 127.0.0.1 --timeout 10 --dbname toolbus --username "$POSTGRES_USER"']
            periodSeconds: 5
            timeoutSeconds: 10
          volumeMounts:
            - {name: data, mountPath: /var/lib/postgresql/data}
            - {name: socket, mountPath: /var/run/postgresql}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: socket, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
  {{- include "toolbus.claim" $postgres.storage | nindent 2 }}
---
apiVersion: v1
kind: Service
{{ include "toolbus.metadata" $it }}
spec:
  selector:
    app.kubernetes.io/name: toolbus-postgres
  ports:
    - {name: postgres, port: 5432, targetPort: postgres}
{{- if .Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "toolbus.metadata" $it }}
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: toolbus-postgres
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/part-of: toolbus}
      ports:
        - port: postgres
{{- end }}
{{- end }}
