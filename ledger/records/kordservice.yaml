# Transcribed by a language model from the published document; see docs/reference/records.md.
parties:
  - {id: kordservice, name: "KORDSERVICE SK PLUS, s.r.o.", ico: "45480362"}

acts:
  - kind: price_list
    party: kordservice
    number: unnumbered-list-2017
    title: Electricity supply to vulnerable customers, 2017 to 2021
    from: 2017-01-01
    to: 2021-12-31
    activity: supply
    proration: days/actual
    defaults: {use_changed: "no"}
    note: >-
      The document has no number and no issue date. It does not say whether its prices include VAT.
      We read them as net, because its fee equals the net maximum of 0.65.
    attributes:
      - {name: distribution_rate, values: [D1, D2, D3, D4, D5, D6, D7, D8, C1, C2, C3, C4, C5, C6, C7, C8, C9, C10], about: The distributor's rate at the supply point}
      - {name: kwh_two_years_before, unit: kWh, about: "The consumption at all of the customer's supply points, two years before"}
      - {name: use_changed, values: ["no", "yes"], about: "The customer's use changed, which allows an early change of tariff"}
    eligibility:
      - {tariffs: [DD1, DD2], requires: {household: "yes"}, place: part II, about: The tariff is for households.}
      - {tariffs: [DD1], requires: {distribution_rate: D1}, place: part II.1, about: "The distribution rate must be D1, or the closest one where the distributor offers no D1."}
      - {tariffs: [DD2], requires: {distribution_rate: [D1, D2]}, place: part II.2, about: "The distribution rate must be D1 or D2."}
      - {tariffs: [DMP1], requires: {distribution_rate: C1}, place: part III.1, about: "On low voltage, the distribution rate must be C1."}
      - {tariffs: [DMP1], requires: {household: "no", kwh_two_years_before: {up_to: 30000}}, place: part I.b, about: "A small business is no household, and used at most 30,000 kWh two years before."}
      - {when: {use_changed: "no"}, keep_months: 12, place: part I.11, about: A tariff is kept for 12 months unless the use changes.}
    prices:
      - {tariff: DD1, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part II.1 a)}
      - {tariff: DD1, component: energy, price: 41.5221, unit: EUR/MWh, place: part II.1 b)}
      - {tariff: DD2, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part II.2 a)}
      - {tariff: DD2, component: energy, price: 41.5221, unit: EUR/MWh, place: part II.2 b)}
      - {tariff: DMP1, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part III.1 a)}
      - {tariff: DMP1, component: energy, price: 44.6856, unit: EUR/MWh, place: part III.1 b)}
