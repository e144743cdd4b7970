# yaml-language-server: $schema=node_modules/halyard-flags/dist/flags.schema.json
#
# Each flag has a default value and, optionally, rules. The first rule that applies to a user gives the value.
# `halyard serve` pushes every save to your app, and `halyard check` finds mistakes.
features:
  # A kill switch. Ops and permission flags are meant to stay.
  payments-enabled:
    description: Turn off to stop taking payments.
    category: ops # release, experiment, ops or permission
    defaultValue: true

  # A gradual rollout: the staff, and a quarter of everyone else by the context's `id`.
  new-navigation:
    description: The redesigned navigation bar.
    owner: web-team
    category: release
    status: active # active, rolled out, deprecated or archived
    # expires: 2030-01-31 # after this day, `halyard scan` asks you to remove the flag
    defaultValue: false
    rules:
      - id: staff # names the rule in the panel and in `halyard eval`
        condition: { email: { $regex: '@example\.com$' } }
        force: true
      - id: rollout
        force: true
        coverage: 0.25
        hashVersion: 2

  # An experiment. `halyard types` makes its variations a union.
  checkout-layout:
    category: experiment
    defaultValue: classic
    rules:
      - variations: [classic, one-page]
        weights: [0.5, 0.5]
        hashVersion: 2
