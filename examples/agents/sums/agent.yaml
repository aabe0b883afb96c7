agents:
  sums:
    description: Works out a sum and returns the calculator's own result.
    system_prompt: Use the calculator for all arithmetic.
    examples:
      - What is 7 * (4 + 2)?
    exit_conditions: [calculator]
    state_schema:
      calc_result: {type: number}
    tools:
      - tool: calculator/calculator
        outputs_to_state:
          calc_result: {source: result}
