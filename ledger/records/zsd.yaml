# Distribution in western Slovakia, known at second hand; see docs/records.md. No source gives the rule
# for part of a month, so only whole months are billed.
parties:
  - {id: zsd, name: "Západoslovenská distribučná, a.s."}

acts:
  - kind: decision
    party: zsd
    number: unnumbered-prices-2022
    from: 2022-01-01
    to: 2022-12-31
    activity: distribution
    proration: months
    prices:
      - {tariff: D2, component: monthly_fee, price: 4.5807, unit: EUR/month, place: not printed, evidence: inferred, reason: &same "It is the figure for 2023, and the regulator says that distribution did not change in that year."}
      - {tariff: D2, component: distribution, price: 0.013005, unit: EUR/kWh, place: not printed, evidence: inferred, reason: *same}
      - {tariff: D2, component: losses, price: 0.011466, unit: EUR/kWh, place: not printed, evidence: inferred, reason: "It is the figure for 2023, which 465/2022 held at the level of 2022."}
  - kind: price_list
    party: zsd
    number: unnumbered-prices-2023
    from: 2023-01-01
    to: 2023-12-31
    activity: distribution
    proration: months
    note: These are the prices that were charged, with losses already capped. The approved ones are not on record.
    prices:
      - {tariff: D2, component: monthly_fee, price: 4.5807, unit: EUR/month, evidence: reported, place: &calculator "a public calculator, as of 31 August 2023"}
      - {tariff: D2, component: distribution, price: 0.013005, unit: EUR/kWh, evidence: reported, place: *calculator}
      - {tariff: D2, component: losses, price: 0.011466, unit: EUR/kWh, evidence: reported, place: *calculator}
