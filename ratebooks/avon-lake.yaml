format: 1
name: Avon Lake Regional Water
notes:
  - A sample to start from, with the 2021 rates for homes with a 3/4-inch meter. Check it against the rates in force before billing.
  - The rate document has no penalty rule, so none is set.

funds:
  water: Water
  wastewater: Wastewater

cycles:
  quarterly:
    name: Quarterly
    frequency: quarterly
    mail_day: 2
    due: { day: 20, months: [1, 4, 7, 10] }

schedules:
  water:
    name: Water
    fund: water
    frequency: quarterly
    usage: { unit: gallons }
    versions:
      - effective: 2021-01-01
        authority: Board of Municipal Utilities, December 15, 2020
        charges:
          - kind: minimum
            label: Minimum service fee
            amount: 4.25
            includes: 2000
            note: The 2,000 gallons count toward the first tier's 50,000.
          - kind: tiered
            label: Water
            per: 1000
            tiers:
              - { up_to: 50000, price: 2.08 }
              - { up_to: 250000, price: 1.71 }
              - { price: 1.42 }
        examples:
          - { usage: 20000, total: 41.69 }
          - { usage: 72000, total: 141.71 }

  wastewater:
    name: Wastewater
    fund: wastewater
    frequency: quarterly
    usage: { unit: gallons }
    versions:
      - effective: 2021-01-01
        authority: Board of Municipal Utilities, December 15, 2020
        charges:
          - { kind: minimum, label: Minimum service fee, amount: 23.00, includes: 2000 }
          - { kind: per-unit, label: Wastewater above the minimum, price: 7.30, per: 1000 }
        examples:
          - { usage: 20000, total: 154.40 }
          - { usage: 72000, total: 534.00 }
