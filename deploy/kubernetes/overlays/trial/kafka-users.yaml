# Strimzi puts each password in a Secret of the user's name. DeploymentIT runs the platform under exactly these ACLs.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: agent-service, labels: {strimzi.io/cluster: toolbus}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: toolbus.calls., patternType: prefix}, operations: [Create, Delete, Write]}
      - {resource: {type: topic, name: toolbus.results}, operations: [Create, Read]}
      - {resource: {type: topic, name: toolbus.dead-letters}, operations: [Create, Write]}
      - {resource: {type: group, name: toolbus.orchestrator}, operations: [Read]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: toolbus-keda, labels: {strimzi.io/cluster: toolbus}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: toolbus.calls., patternType: prefix}, operations: [Describe]}
      - {resource: {type: group, name: toolbus.calls., patternType: prefix}, operations: [Describe]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: tool-calculator, labels: {strimzi.io/cluster: toolbus}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: toolbus.calls.calculator}, operations: [Read]}
      - {resource: {type: group, name: toolbus.calls.calculator}, operations: [Read]}
      - {resource: {type: topic, name: toolbus.results}, operations: [Write]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: tool-catalog, labels: {strimzi.io/cluster: toolbus}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: toolbus.calls.catalog}, operations: [Read]}
      - {resource: {type: group, name: toolbus.calls.catalog}, operations: [Read]}
      - {resource: {type: topic, name: toolbus.results}, operations: [Write]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: tool-files, labels: {strimzi.io/cluster: toolbus}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: toolbus.calls.files}, operations: [Read]}
      - {resource: {type: group, name: toolbus.calls.files}, operations: [Read]}
      - {resource: {type: topic, name: toolbus.results}, operations: [Write]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: tool-orders, labels: {strimzi.io/cluster: toolbus}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: toolbus.calls.orders}, operations: [Read]}
      - {resource: {type: group, name: toolbus.calls.orders}, operations: [Read]}
      - {resource: {type: topic, name: toolbus.results}, operations: [Write]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: tool-weather, labels: {strimzi.io/cluster: toolbus}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: toolbus.calls.weather}, operations: [Read]}
      - {resource: {type: group, name: toolbus.calls.weather}, operations: [Read]}
      - {resource: {type: topic, name: toolbus.results}, operations: [Write]}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: tool-web, labels: {strimzi.io/cluster: toolbus}}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - {resource: {type: topic, name: toolbus.calls.web}, operations: [Read]}
      - {resource: {type: group, name: toolbus.calls.web}, operations: [Read]}
      - {resource: {type: topic, name: toolbus.results}, operations: [Write]}
