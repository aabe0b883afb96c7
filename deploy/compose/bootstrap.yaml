# Created at the first start. The model is an Ollama on the host; any OpenAI-compatible endpoint will do.
# For one that needs a key, add `api_key_env: TOOLBUS_MODEL_API_KEY`.
models:
  default:
    base_url: http://host.docker.internal:11434/v1
    model: qwen3
agents:
  assistant:
    description: Answers with the bundled tools.
    tools: [calculator, catalog, files, orders, weather, web]
