format: 1
name: City of Lebanon Authority
notes:
  - A sample to start from, with the sewer rates for bills rendered from April 1, 2025. Check it against the rates in force before billing.
  - A customer who uses over 500,000 gallons a quarter, or has a meter of 2 inches or more, may be billed monthly.

rules:
  monthly_billing: { usage_above: 500000, or_when: { meter_size: [2, 3, 4, 6, 8, 10] } }
  versions_by: bill-date

funds:
  sewer: Sewer

cycles:
  quarterly: { name: Quarterly, frequency: quarterly, due: { days: 30 } }
  monthly: { name: Monthly, frequency: monthly, due: { days: 30 } }

penalty:
  label: Late fee
  percent: 5
  basis: unpaid-charge
  notes: "Our reading: the 5% is taken once, on the bill's current charges that are unpaid at the due date."

facts:
  meter_size:
    label: Meter size
    type: choice
    choices:
      - { value: none, label: No meter }
      - { value: 5/8, label: 5/8 inch }
      - { value: 3/4, label: 3/4 inch }
      - { value: 1, label: 1 inch }
      - { value: 1.5, label: 1 1/2 inch }
      - { value: 2, label: 2 inch }
      - { value: 3, label: 3 inch }
      - { value: 4, label: 4 inch }
      - { value: 6, label: 6 inch }
      - { value: 8, label: 8 inch }
      - { value: 10, label: 10 inch }
  frequency:
    label: Billing
    type: choice
    source: frequency
    choices: [{ value: quarterly }, { value: monthly }, { value: annual }]
  bod: { label: BOD, unit: [mg/L, mg/L], optional: yes, source: lab-samples }
  tss: { label: Suspended solids, unit: [mg/L, mg/L], optional: yes, source: lab-samples }
  tkn: { label: TKN, unit: [mg/L, mg/L], optional: yes, source: lab-samples }
  tp: { label: Phosphorus, unit: [mg/L, mg/L], optional: yes, source: lab-samples }
  wastewater_gal: { label: Wastewater flow, unit: gallon, optional: yes, source: wastewater-meters }
  feet: { label: Length of main, unit: [foot, feet] }
  reads: { label: Meter readings, type: count, unit: reading, default: 0 }
  bills: { label: Bills, type: count, unit: bill, default: 0 }
  shutoffs: { label: Shut-offs, type: count, unit: shut-off, default: 0 }

schedules:
  city:
    name: Sewer, city
    fund: sewer
    frequency: [quarterly, monthly]
    usage: { unit: gallons }
    riders: [customer-charge, high-strength]
    notes: Billed directly to customers in the city.
    versions:
      - effective: 2025-04-01
        authority: Schedule A
        charges:
          - { kind: per-unit, label: Consumption charge, price: 5.30, per: 1000 }

  outside-connected:
    name: Sewer, conveyance and treatment
    fund: sewer
    frequency: [quarterly, monthly]
    usage: { unit: gallons }
    riders: [customer-charge, high-strength]
    notes: Billed to the townships of Heidelberg, North Lebanon, South Lebanon and West Lebanon, which bill their own residents.
    versions:
      - effective: 2025-04-01
        authority: Schedule A
        charges:
          - { kind: per-unit, label: Consumption charge, price: 4.19, per: 1000 }

  outside-treatment-only:
    name: Sewer, treatment only
    fund: sewer
    frequency: [quarterly, monthly]
    usage: { unit: gallons }
    riders: [customer-charge, high-strength]
    notes: Billed to the boroughs of Cleona and Cornwall and the townships of North Cornwall, South Annville and West Cornwall, which bill their own residents.
    versions:
      - effective: 2025-04-01
        authority: Schedule A
        charges:
          - { kind: per-unit, label: Consumption charge, price: 4.04, per: 1000 }

riders:
  customer-charge:
    name: Customer charge
    versions:
      - effective: 2025-04-01
        authority: Schedule A
        charges:
          - kind: flat
            label: Customer charge
            note: Each column is as published, since dividing the annual figure gives other cents. The annual column is for quotes.
            amount:
              by: [meter_size, frequency]
              table:
                none: { annual: 172.58, quarterly: 43.14, monthly: 14.38 }
                5/8: { annual: 172.58, quarterly: 43.14, monthly: 14.38 }
                3/4: { annual: 172.58, quarterly: 43.14, monthly: 14.38 }
                1: { annual: 271.19, quarterly: 67.80, monthly: 22.60 }
                1.5: { annual: 986.15, quarterly: 246.54, monthly: 82.18 }
                2: { annual: 1232.69, quarterly: 308.17, monthly: 102.72 }
                3: { annual: 2465.37, quarterly: 616.34, monthly: 205.45 }
                4: { annual: 4930.75, quarterly: 1232.69, monthly: 410.90 }
                6: { annual: 9861.49, quarterly: 2465.37, monthly: 821.79 }
                8: { annual: 13313.02, quarterly: 3328.25, monthly: 1109.42 }
                10: { annual: 19722.99, quarterly: 4930.75, monthly: 1643.58 }
        examples:
          - { usage: 0, facts: { meter_size: 5/8, frequency: quarterly }, total: 43.14 }
          - { usage: 0, facts: { meter_size: 2, frequency: monthly }, total: 102.72 }

  high-strength:
    name: High-strength surcharge
    notes: On the period's average concentration. The flow is the water used, unless an approved flow meter measures the wastewater.
    versions:
      - effective: 2023-01-01
        authority: Schedule C, 2023 treatment costs
        charges:
          - kind: strength
            label: BOD surcharge
            of: bod
            limit: 335
            price: 0.301189
            flow: wastewater_gal
          - kind: strength
            label: Suspended solids surcharge
            of: tss
            limit: 263
            price: 0.524541
            flow: wastewater_gal
          - kind: strength
            label: TKN surcharge
            of: tkn
            limit: 35.7
            price: 4.022727
            flow: wastewater_gal
          - kind: strength
            label: Phosphorus surcharge
            of: tp
            limit: 5.6
            price: 21.00361
            flow: wastewater_gal

fees:
  change-of-ownership:
    name: Change of ownership
    fund: sewer
    used_for: change-of-ownership
    versions:
      - effective: 2025-04-01
        charges:
          - { kind: flat, label: Change of ownership, amount: 25.00 }

  lateral-severance-deposit:
    name: Lateral severance deposit
    fund: sewer
    refundable: yes
    escrow: { deadline_months: 12, extension_fee: severance-extension }
    notes: "Our reading: the schedule names a one-year extension but no first term, so the lateral is to be severed within a year."
    versions:
      - effective: 2025-04-01
        charges:
          - { kind: flat, label: Severance deposit, amount: 4500.00 }

  severance-extension:
    name: Severance extension
    fund: sewer
    versions:
      - effective: 2025-04-01
        charges:
          - { kind: flat, label: One-year extension, amount: 100.00 }

  main-inspection:
    name: Inspection of a new main
    fund: sewer
    permit: { inspected: yes }
    versions:
      - effective: 2025-04-01
        charges:
          - { kind: per-unit, label: Inspection, quantity: feet, price: 2.00 }
          - { kind: floor, label: Raised to the minimum, amount: 1000.00 }

  leak-investigation:
    name: Leak investigation
    used_for: leak-investigation
    fund: sewer
    usage: { unit: gallons }
    versions:
      - effective: 2025-04-01
        charges:
          - { kind: flat, label: Leak investigation, when: { of: usage, above: 10000 }, amount: 100.00 }

  bad-check:
    name: Bad check
    used_for: returned-check
    fund: sewer
    versions:
      - effective: 2025-04-01
        charges:
          - { kind: flat, label: Bad check, amount: 25.00 }

  processor-nsf:
    name: Returned online payment
    used_for: returned-payment
    fund: sewer
    versions:
      - effective: 2025-04-01
        charges:
          - { kind: flat, label: Returned online payment, amount: 15.00 }

  municipal-billing:
    name: Billing for a municipality
    fund: sewer
    used_for: municipal-billing
    notes: "Our reading: the $150 is charged once for each bill run."
    versions:
      - effective: 2025-04-01
        charges:
          - { kind: flat, label: Data processing, amount: 150.00 }
          - { kind: per-unit, label: Meter reading, quantity: reads, price: 0.63 }
          - { kind: per-unit, label: Bill processing, quantity: bills, price: 2.50 }
          - { kind: per-unit, label: Shut-offs, quantity: shutoffs, price: 75.00 }
