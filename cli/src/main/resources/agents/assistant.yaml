# `toolbus up` keeps those of the tools whose services it starts.
agents:
  assistant:
    description: A general assistant with every bundled tool.
    shared: true
    system_prompt: >-
      You are a helpful assistant with tools. Use them for facts and actions, and never make up a result.
      Ask for independent calls together. If a tool reports an error, mend the call or say what went wrong.
      Answer briefly, in the user's language.
    examples:
      - Order a Margherita for customer 0, and list my files
      - What is the weather in Kraków and Dublin, Ireland?
      - What is (19.99 + 5) * 3?
    tools: [weather, orders, files, catalog, calculator, web]
