# docs/deploy.md explains these by task. Objects have fixed names, so a namespace holds one release.

# The model `default`, which every install and upgrade sets. With it comes the agent `assistant`.
model:
  # Such as https://api.openai.com/v1, and gpt-4o-mini.
  url: ""
  name: ""
  # A Secret with the key `api-key`.
  apiKeySecret: ""
  # Any other fields of a model (docs/models.md), such as {tool_format: hermes}.
  settings: {}

# Teams, models and agents as `toolbus apply` takes them. Each is created if it does not exist, and never changed.
bootstrap: {}

images:
  # Put before the names of Toolbus's own images, such as registry.example.com.
  registry: ""
  # The default is the chart's appVersion.
  tag: ""
  # Adds -native to the tag of every service that is not jvmOnly.
  native: false
  pullPolicy: IfNotPresent
  # Names of Secrets.
  pullSecrets: []
  # For `helm test`, and for the job that sets the model.
  curl: curlimages/curl:8.16.0

# Secrets with the key `token`. If no name is given, toolbus-admin and toolbus-worker are generated once.
auth:
  adminSecret: ""
  workerSecret: ""

# Settings (docs/configuration.md) for the orchestrator and every tool. Put secrets in a service's envFrom instead.
env:
  QUARKUS_LOG_CONSOLE_JSON_ENABLED: true
  # Tracing is off while this is empty.
  OTEL_EXPORTER_OTLP_ENDPOINT: ""
  OTEL_EXPORTER_OTLP_PROTOCOL: http/protobuf

# For the orchestrator and every tool.
podAnnotations: {}
# For every pod.
nodeSelector: {}
tolerations: []

agentService:
  # An orchestrator that runs elsewhere. The release then holds only extraTools: see ../your-tool.yaml.
  url: ""
  replicas: 2
  # 5 s to leave the Service, 20 s to drain (TOOLBUS_RUNS_DRAIN), and time to hand over and close.
  terminationGracePeriodSeconds: 45
  resources:
    requests: {cpu: 200m, memory: 768Mi}
    limits: {memory: 1792Mi}
  env: {}
  envFrom: []
  volumes: []
  volumeMounts: []
  # NetworkPolicy rules. The ports of the addresses in these values are allowed already.
  extraEgress: []

# What each of `tools` and `extraTools` has unless it says otherwise.
toolDefaults:
  enabled: true
  # With KEDA, this is the least number. The first instance makes the topic, and after that 0 works too.
  replicas: 1
  # 25 s for running calls (TOOLBUS_DRAIN_TIMEOUT), and time to commit and close.
  terminationGracePeriodSeconds: 40
  resources:
    requests: {cpu: 25m, memory: 320Mi}
    limits: {memory: 640Mi}
  env: {}
  envFrom: []
  volumes: []
  volumeMounts: []
  # Gives it a login to PostgreSQL.
  database: false
  # Lets it reach the public web on ports 80 and 443.
  internet: false
  extraEgress: []
  # A Secret whose key `token` is a worker token of the owning team. The default is the team `platform`'s.
  tokenSecret: ""

# The bundled tools, which every team may call.
tools:
  calculator:
    repository: toolbus/calculator
  catalog:
    repository: toolbus/tool-catalog
    jvmOnly: true
    database: true
    resources:
      requests: {cpu: 50m, memory: 768Mi}
      limits: {memory: 2Gi}
  files:
    repository: toolbus/tool-files
    env: {FILES_ROOTS: /files}
    volumes: [{name: files, configMap: {name: sample-files}}]
    volumeMounts: [{name: files, mountPath: /files, readOnly: true}]
  orders:
    repository: toolbus/tool-orders
    database: true
    resources:
      requests: {memory: 384Mi}
      limits: {memory: 768Mi}
  weather:
    repository: toolbus/tool-weather
    internet: true
  web:
    repository: toolbus/tool-web
    jvmOnly: true
    internet: true

# Your own tools, in Java or Python, by service name. Each needs an `image`, and is private until its env shares it:
#   tips: {image: "registry.example.com/tips:1", env: {TOOLBUS_SHARED_WITH: "*"}}
extraTools: {}

kafka:
  # A Kafka that exists. If this is empty, the chart runs one broker, with no TLS and no login.
  bootstrapServers: ""
  securityProtocol: PLAINTEXT
  saslMechanism: SCRAM-SHA-512
  # With SASL, a service reads `sasl.jaas.config` from a Secret named as its Deployment, or else all read this one.
  secret: ""
  # A Secret whose key `ca.crt` is a private CA. KEDA gets it too.
  caSecret: ""
  bundled:
    image: apache/kafka:4.1.2
    heap: 512m
    resources:
      requests: {cpu: 100m, memory: 768Mi}
      limits: {memory: 1Gi}
    storage: {size: 10Gi, className: ""}

postgres:
  # A PostgreSQL that exists, as postgresql://host:5432/database. If this is empty, the chart runs one server.
  url: ""
  # A Secret with `username` and `password` for all services. Without it, each reads <its Deployment>-database, and
  # the chart's own server gets the generated toolbus-postgres.
  secret: ""
  # A Secret whose key `ca.crt` is a private CA. The URL's sslmode then defaults to verify-full.
  caSecret: ""
  bundled:
    image: postgres:17
    resources:
      requests: {cpu: 50m, memory: 256Mi}
      limits: {memory: 1Gi}
    storage: {size: 10Gi, className: ""}

# Routes the API and the console, and not /q/, which takes no token.
ingress:
  enabled: false
  host: ""
  className: ""
  tlsSecret: ""
  annotations: {}
  # The NetworkPolicy peers that the controller connects from. The default is any pod in the cluster.
  from: [{namespaceSelector: {}}]

networkPolicy:
  enabled: true

# Scales each tool by its consumer lag. Needs KEDA 2.16 or later.
keda:
  enabled: false
  # An instance beyond the topic's partitions would get no calls.
  maxReplicas: 6
  # Lag includes the calls that are running, and those finished since the last commit.
  lagThreshold: 200
  # With SASL, KEDA's Kafka user. Its password is the key `password` of the Secret toolbus-keda.
  username: toolbus-keda
  # Where KEDA runs, so that it may reach the chart's own Kafka.
  namespace: keda

# A PodMonitor and alerts for the Prometheus operator, and a dashboard for Grafana's sidecar.
monitoring:
  enabled: false
  # What your Prometheus selects monitors and rules by, such as {release: kube-prometheus-stack}.
  labels: {}
