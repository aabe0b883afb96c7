# Created at start if they do not exist. After that, change them through the API.
models:
  default:
    base_url: http://model:8000/v1
    model: your-model
agents:
  assistant:
    description: Answers with the bundled tools.
    tools: [calculator, catalog, files, orders, weather, web]
