agents:
  waiter:
    description: Takes pizza orders for the signed-in customer, each approved by a person.
    system_prompt: You take pizza orders for {{user}}.
    examples:
      - Order a Margherita for Jan Nowak
    tools:
      - orders/get_menu
      - tool: orders/get_orders
        inputs_from_state: {user: user}
      - tool: orders/place_order
        inputs_from_state: {user: user}
        approval: true
