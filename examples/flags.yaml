# The flags of all three shops. While `npm start` runs, save a change and every open shop follows.
features:
  checkout_enabled:
    description: Kill switch. Set it to false to pause checkout.
    category: ops
    defaultValue: true

  free_shipping:
    description: The banner, for a share of customers. Coverage runs from 0 to 1.
    category: release
    defaultValue: false
    rules:
      - id: rollout
        force: true
        coverage: 0.5

  pro_deals:
    description: The section for one plan.
    category: permission
    defaultValue: false
    rules:
      - id: pro-plan
        condition: { plan: pro }
        force: true

  trade_desk:
    description: The guarded page. Whoever it stops admitting is taken off it.
    category: permission
    defaultValue: false
    rules:
      - id: pro-plan
        condition: { plan: pro }
        force: true

  catalog:
    description: The heading and layout of the product list.
    category: ops
    defaultValue:
      heading: Gear for the long way round
      columns: 3
      cheapestFirst: false

  checkout_button:
    description: A sticky experiment. New weights leave customers with the button that they have seen.
    category: experiment
    defaultValue: classic
    rules:
      - key: checkout
        variations: [classic, express]
        weights: [0.5, 0.5]
