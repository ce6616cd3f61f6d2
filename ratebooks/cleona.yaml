format: 1
name: Cleona Borough Authority
notes:
  - A sample to start from, with the 2015 rates. Check it against the rates in force before billing.
  - The mailing date, due date, penalty and collection fees come from the authority's website, not its rate document.

funds:
  sewer: Sewer

cycles:
  quarterly:
    name: Quarterly
    frequency: quarterly
    mail_day: 10
    due: { days: 30 }

penalty:
  percent: 5
  basis: unpaid-charge
  notes: "Our reading: the 5% is taken on the part of the bill that is unpaid at the due date."

schedules:
  sewer:
    name: Sewer
    fund: sewer
    frequency: quarterly
    notes: "Our reading: usage is billed in whole thousands, rounded down, because the published bands jump from 30,000 to 31,000. The rest stays on the meter for the next bill."
    usage:
      unit: gallons
      round: { to: 1000, direction: down, carry: yes }
    versions:
      - effective: 2015-01-01
        notes: Worked back from the increases that the 2015 rate document states.
        charges:
          - kind: flat
            label: Minimum charge
            when: { of: usage, at_most: 5000 }
            amount: 50.00
          - kind: tiered
            label: Treatment
            when: { of: usage, above: 5000 }
            per: 1000
            tiers:
              - { up_to: 30000, price: 6.00 }
              - { from: 31000, up_to: 50000, price: 8.00 }
              - { from: 51000, up_to: 100000, price: 9.00 }
              - { price: 9.50 }
          - kind: banded
            label: Non-treatment
            when: { of: usage, above: 5000 }
            per: 1000
            bands:
              - { up_to: 30000, price: 3.00 }
              - { from: 31000, up_to: 50000, price: 4.00 }
              - { price: 5.00 }
      - effective: 2015-04-01
        authority: 2015 rate schedule
        charges:
          - kind: flat
            label: Minimum charge
            when: { of: usage, at_most: 5000 }
            amount: 55.00
          - kind: tiered
            label: Treatment
            when: { of: usage, above: 5000 }
            per: 1000
            tiers:
              - { up_to: 30000, price: 6.00 }
              - { from: 31000, up_to: 50000, price: 8.00 }
              - { from: 51000, up_to: 100000, price: 9.00 }
              - { price: 9.50 }
          - kind: banded
            label: Non-treatment
            when: { of: usage, above: 5000 }
            per: 1000
            bands:
              - { up_to: 30000, price: 3.45 }
              - { from: 31000, up_to: 50000, price: 4.45 }
              - { price: 5.45 }
        examples:
          - { usage: 5000, total: 55.00 }
          - { usage: 31000, charge: Treatment, total: 188.00 }
          - { usage: 31000, charge: Non-treatment, total: 137.95 }

fees:
  late-notice:
    name: Late notice
    fund: sewer
    versions:
      - effective: 2015-01-01
        charges:
          - { kind: flat, label: Late notice, amount: 5.00 }

  delivered-notice:
    name: Delivered notice
    fund: sewer
    versions:
      - effective: 2015-01-01
        charges:
          - { kind: flat, label: Delivered notice, amount: 30.00 }

  shut-off:
    name: Shut-off
    fund: sewer
    versions:
      - effective: 2015-01-01
        charges:
          - { kind: flat, label: Shut-off, amount: 75.00 }

collections:
  sewer:
    name: Sewer
    stages:
      - name: Late notice
        days: 7
        minimum_balance: 5.00
        fee: late-notice
        letter: Our records show that your sewer bill has not been paid. If you have just paid it, thank you. Otherwise please pay the amount below, or call us to arrange a payment plan.
      - name: Delivered notice
        days: 10
        fee: delivered-notice
        letter: Your sewer bill is still unpaid. Unless we receive the amount below by the date shown, your water will be shut off and a further fee added.
      - name: Shut-off
        action: shut-off
        days: 10
        fee: shut-off
