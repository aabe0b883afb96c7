# The whole platform on one host, after ./mvnw -Dquick -DskipTests package. Only the API is published, on loopback.
name: toolbus

x-service: &service
  restart: unless-stopped
  read_only: true
  # The catalog loads its embedding library from here.
  tmpfs: ["/tmp:exec,mode=1777"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 40s
  mem_limit: 640m
  depends_on:
    kafka: {condition: service_healthy}
    postgres: {condition: service_healthy}

x-tool-settings: &tool
  KAFKA_BOOTSTRAP_SERVERS: kafka:9092
  TOOLBUS_URL: http://agent-service:8080
  TOOLBUS_TOKEN: ${TOOLBUS_WORKER_TOKEN:?set it to 16 or more random characters}
  TOOLBUS_SHARED_WITH: "*"

x-database-settings: &database
  TOOLBUS_DATABASE_URL: postgresql://postgres:5432/toolbus
  TOOLBUS_DATABASE_USER: toolbus
  TOOLBUS_DATABASE_PASSWORD: ${TOOLBUS_DATABASE_PASSWORD:?choose a password for PostgreSQL}

services:
  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/localhost/9092"]
      interval: 2s
      retries: 60

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: toolbus
      POSTGRES_PASSWORD: ${TOOLBUS_DATABASE_PASSWORD}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, localhost, -U, toolbus]
      interval: 2s
      retries: 60

  agent-service:
    <<: *service
    build: {context: ../../agent-service/target/quarkus-app, dockerfile: ../../../deploy/images/Dockerfile.jvm}
    mem_limit: 1792m
    ports: ["127.0.0.1:8080:8080"]
    extra_hosts: ["host.docker.internal:host-gateway"]
    volumes: ["./bootstrap.yaml:/etc/toolbus/bootstrap.yaml:ro"]
    environment:
      <<: *database
      KAFKA_BOOTSTRAP_SERVERS: kafka:9092
      TOOLBUS_ADMIN_TOKEN: ${TOOLBUS_ADMIN_TOKEN:?set it to 16 or more random characters}
      TOOLBUS_WORKER_TOKEN: ${TOOLBUS_WORKER_TOKEN}
      TOOLBUS_MODEL_API_KEY: ${TOOLBUS_MODEL_API_KEY:-}
      TOOLBUS_BOOTSTRAP_FILE: /etc/toolbus/bootstrap.yaml

  calculator:
    <<: *service
    build: {context: ../../examples/calculator/target/quarkus-app, dockerfile: ../../../../deploy/images/Dockerfile.jvm}
    environment: *tool

  tool-catalog:
    <<: *service
    build: {context: ../../tool-catalog/target/quarkus-app, dockerfile: ../../../deploy/images/Dockerfile.jvm}
    mem_limit: 2g
    environment:
      <<: [*tool, *database]

  tool-files:
    <<: *service
    build: {context: ../../tool-files/target/quarkus-app, dockerfile: ../../../deploy/images/Dockerfile.jvm}
    volumes: ["../../tool-files/sample:/files:ro"]
    environment:
      <<: *tool
      FILES_ROOTS: /files

  tool-orders:
    <<: *service
    build: {context: ../../tool-orders/target/quarkus-app, dockerfile: ../../../deploy/images/Dockerfile.jvm}
    environment:
      <<: [*tool, *database]

  tool-weather:
    <<: *service
    build: {context: ../../tool-weather/target/quarkus-app, dockerfile: ../../../deploy/images/Dockerfile.jvm}
    environment: *tool

  tool-web:
    <<: *service
    build: {context: ../../tool-web/target/quarkus-app, dockerfile: ../../../deploy/images/Dockerfile.jvm}
    environment: *tool

volumes:
  kafka:
  postgres:
