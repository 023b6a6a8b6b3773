# Distribution in western Slovakia, known at second hand; see docs/reference/records.md. No source gives the rule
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
  - kind: decision
    party: zsd
    number: 0077/2026/E
    from: 2026-01-01
    to: 2026-12-31
    activity: distribution
    proration: months
    attributes:
      - {name: breaker_a, unit: A, above: 0, about: The main breaker's amperes}
      - {name: phases, unit: phases, values: [1, 3], about: The main breaker's phases}
      - {name: reserved_kw, unit: kW, about: The reserved capacity}
      - {name: maximum_kw, unit: kW, about: The maximum reserved capacity}
    prices:
      - {tariff: C2-X3, component: breaker_fee, price: 0.2202, unit: EUR/month, rule: {count: {of: breaker_a, times: phases, unit: A}}, evidence: reported, place: &both two public calculators}
      - {tariff: C2-X3, component: distribution, price: 0.025939, unit: EUR/kWh, evidence: reported, place: *both}
      - {tariff: C2-X3, component: losses, price: 0.010468, unit: EUR/kWh, evidence: reported, place: *both}
      - {tariff: C2-X3, component: reserved_overrun, price: 33.1939, unit: EUR/kW, rule: {period: month, count: {of: kW, above: reserved_kw, up_to: maximum_kw}}, place: &one a public calculator, evidence: inferred, reason: &combined "The figure is reported, but not how the two overruns combine. We charge each kW once, at the rate of the higher limit that it exceeds."}
      - {tariff: C2-X3, component: maximum_overrun, price: 99.5818, unit: EUR/kW, rule: {period: month, count: {of: kW, above: maximum_kw}}, place: *one, evidence: inferred, reason: *combined}
