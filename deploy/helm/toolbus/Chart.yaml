apiVersion: v2
name: toolbus
description: Runs LLM agents whose tools are other teams' microservices, on Kafka and PostgreSQL.
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.30.0-0"
keywords: [llm, agents, tools, kafka]
