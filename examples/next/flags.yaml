announcement:
  description: A notice at the top of every page; empty for none.
  category: ops
  defaultValue: Scheduled reports are here. Get any chart in your inbox each Monday.

csv-export:
  description: Downloading the orders as CSV.
  category: permission
  defaultValue: false
  rules:
    - condition: { plan: { $in: [pro, business] } }
      force: true

audit-log:
  description: Who changed what in the workspace.
  category: permission
  defaultValue: false
  rules:
    - condition: { plan: business }
      force: true

area-chart:
  description: The new revenue chart, for half of all visitors.
  category: release
  defaultValue: false
  rules:
    - force: true
      coverage: 0.5
      hashAttribute: id

invite-prompt:
  description: Which wording gets more teammates invited?
  category: experiment
  defaultValue: invite
  rules:
    - key: invite-prompt
      variations: [invite, share]
      weights: [0.5, 0.5]

billing-period:
  description: Do more teams upgrade when they see yearly prices?
  category: experiment
  defaultValue: monthly
  rules:
    - key: billing-period
      variations: [monthly, yearly]
      weights: [0.5, 0.5]

welcome-headline:
  description: Which promise gets more visitors to open the dashboard?
  category: experiment
  defaultValue: insight
  rules:
    - key: welcome
      variations: [insight, time]
      weights: [0.5, 0.5]
