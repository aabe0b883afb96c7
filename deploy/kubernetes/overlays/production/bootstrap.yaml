# Created at start if they do not exist. After that, change them through the API.
models:
  default:
    base_url: https://models.example.com/v1
    model: your-model
    api_key_env: TOOLBUS_MODEL_API_KEY
agents:
  assistant:
    description: Answers with the bundled tools.
    tools: [calculator, catalog, files, orders, weather, web]
