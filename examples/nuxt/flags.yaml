notice:
  description: A line at the top of every page; empty for none.
  category: ops
  defaultValue: Spring courses are open for booking.

tide_tables:
  description: The weekend's tides, for club members.
  category: permission
  defaultValue: false
  rules:
    - condition: { member: true }
      force: true

headline:
  description: Which promise brings more bookings?
  category: experiment
  defaultValue: Learn to sail
  rules:
    - key: headline
      variations: [Learn to sail, Take the helm this weekend]
      weights: [0.5, 0.5]

taster_price:
  description: Does a cheaper first lesson pay for itself?
  category: experiment
  defaultValue: 40
  rules:
    - key: taster_price
      variations: [40, 25]
      weights: [0.5, 0.5]
