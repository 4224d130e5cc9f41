# yaml-language-server: $schema=../schema/scenario.schema.json
#
# Seven EV chargers behind one 36 A fuse, with no cost to write. See docs/sites.md.
version: 2
name: garage
unit: A
total: 36

agents:
  # Off, or 6 to 16 A in whole amps.
  - &charger { id: bay-1, max: 16, minOn: 6, step: 1 }
  - { <<: *charger, id: bay-2 }
  - { <<: *charger, id: bay-3 }
  - { <<: *charger, id: bay-4 }
  # No car is plugged in.
  - { <<: *charger, id: bay-5, max: 0 }
  # The taxi is served first, and the visitor last.
  - { <<: *charger, id: taxi, priority: 1 }
  - { <<: *charger, id: visitor, priority: -1 }
