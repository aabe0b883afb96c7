agents:
  researcher:
    description: Reads web pages and reports what they say.
    system_prompt: Read the pages that you are pointed to, and answer in a few sentences with their addresses.
    max_steps: 10
    tools: [web/read_page]
  coordinator:
    description: Answers questions, and leaves the reading to a researcher.
    system_prompt: Give each question that needs a web page to the research tool, then answer from its report.
    max_total_tokens: 200000
    tools:
      - agent: researcher
        name: research
        description: Has a colleague read web pages. Give it the question and the addresses.
