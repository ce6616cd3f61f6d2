format: 1
name: Hopewell Township
notes:
  - A sample to start from, with the ordinances of 2012 and 2013. Check it against the rates in force before billing.
  - "Our reading: the document gives due dates but no periods, so each district's quarter ends a month before its bill is due."

funds:
  elsa: ELSA sewer
  stony-brook: Stony Brook sewer
  washington: Washington water

cycles:
  elsa:
    name: ELSA
    frequency: quarterly
    first_month: 2
    mail_day: 5
    due: { day: 1, months: [3, 6, 9, 12] }
    schedules: [elsa-metered, elsa-well]
  stony-brook:
    name: Stony Brook
    frequency: quarterly
    first_month: 3
    mail_day: 5
    due: { day: 1, months: [1, 4, 7, 10] }
    schedules: [stony-brook]
  washington:
    name: Washington
    frequency: quarterly
    first_month: 3
    mail_day: 10
    due: { day: 10, months: [1, 4, 7, 10] }
    schedules: [washington-water]

grace: last-business-day

interest:
  tiers:
    - { up_to: 1500, percent: 8 }
    - { percent: 18 }
  day_count: 30/360
  notes: "Our reading: the document gives no rate, so this follows New Jersey practice."

facts:
  irrigation: { label: Irrigation, unit: [cubic foot, cubic feet], default: 0, source: deduct-meters }
  bedrooms: { label: Bedrooms, type: count }

schedules:
  elsa-metered:
    name: ELSA sewer, metered
    fund: elsa
    frequency: quarterly
    usage: { unit: cubic-feet }
    notes: Another water company supplies the main readings. The township reads the irrigation meters.
    versions:
      - effective: 2013-01-01
        authority: Ordinance 13-1574
        deductions:
          - { label: Irrigation, of: irrigation }
        charges:
          - kind: per-unit
            label: Sewer usage
            price: 8.54
            per: 100
            also_stated:
              - { price: 11.41, per: 1000, unit: gallons }
              - { price: 8.54, per: 1000, unit: cubic-feet }
            note: "Our reading: the township's leaflet says per 1,000 cubic feet, which is wrong by a factor of ten. The ordinance's $11.41 per 1,000 gallons is $8.54 per 100 cubic feet, and the ordinance governs."

  elsa-well:
    name: ELSA sewer, well water
    fund: elsa
    frequency: quarterly
    versions:
      - effective: 2013-01-01
        authority: Ordinance 13-1574
        charges:
          - kind: flat
            label: Sewer service
            amount:
              by: bedrooms
              table: { 1: 132.74, 2: 199.13, 3+: 265.50 }
        examples:
          - { facts: { bedrooms: 1 }, total: 132.74 }
          - { facts: { bedrooms: 2 }, total: 199.13 }
          - { facts: { bedrooms: 3 }, total: 265.50 }

  stony-brook:
    name: Stony Brook sewer
    fund: stony-brook
    frequency: quarterly
    versions:
      - effective: 2013-01-01
        authority: Ordinance 13-1588
        charges:
          - { kind: flat, label: Sewer service, amount: 385.00 }
        examples:
          - { total: 385.00 }

  washington-water:
    name: Washington water
    fund: washington
    frequency: quarterly
    usage: { unit: gallons }
    versions:
      - effective: 2012-09-27
        authority: Ordinance 12-1561
        charges:
          - { kind: minimum, label: Minimum charge, amount: 75.00, includes: 6000 }
          - kind: tiered
            label: Water
            per: 1000
            tiers:
              - { up_to: 9000, price: 12.00 }
              - { up_to: 12000, price: 13.00 }
              - { up_to: 15000, price: 14.00 }
              - { up_to: 18000, price: 15.00 }
              - { up_to: 21000, price: 16.00 }
              - { up_to: 24000, price: 18.00 }
              - { up_to: 27000, price: 20.00 }
              - { up_to: 30000, price: 22.00 }
              - { up_to: 35000, price: 24.00 }
              - { price: 26.00 }
        examples:
          - { usage: 6000, total: 75.00 }
          - { usage: 10000, total: 124.00 }
          - { usage: 15000, total: 192.00 }
          - { usage: 20000, total: 269.00 }
          - { usage: 25000, total: 359.00 }
          - { usage: 30000, total: 465.00 }
          - { usage: 35000, total: 585.00 }
          - { usage: 40000, total: 715.00 }
          - { usage: 45000, total: 845.00 }
          - { usage: 50000, total: 975.00 }
