# Created at the first start. The model is an Ollama on the host; any OpenAI-compatible endpoint will do.
# On Linux, Ollama must listen where containers can reach it, and not only on loopback: see docs/deploy.md.
# For one that needs a key, add `api_key_env: TOOLBUS_MODEL_API_KEY`.
models:
  default:
    base_url: http://host.docker.internal:11434/v1
    model: qwen3
agents:
  assistant:
    description: Answers with the bundled tools.
    tools: [calculator, catalog, files, orders, weather, web]
