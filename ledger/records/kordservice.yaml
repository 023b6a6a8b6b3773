# Transcribed by a language model from the published document; see docs/records.md.
parties:
  - {id: kordservice, name: "KORDSERVICE SK PLUS, s.r.o.", ico: "45480362"}

acts:
  - kind: price_list
    party: kordservice
    number: unnumbered-list-2017
    title: Electricity supply to vulnerable customers, 2017 to 2021
    from: 2017-01-01
    to: 2021-12-31
    proration: days/actual
    note: >-
      The document has no number and no issue date. It does not say whether its prices include VAT.
      We read them as net, because its fee equals the net maximum of 0.65.
    prices:
      - {tariff: DD1, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part II.1 a)}
      - {tariff: DD1, component: energy, price: 41.5221, unit: EUR/MWh, place: part II.1 b)}
      - {tariff: DD2, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part II.2 a)}
      - {tariff: DD2, component: energy, price: 41.5221, unit: EUR/MWh, place: part II.2 b)}
      - {tariff: DMP1, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part III.1 a)}
      - {tariff: DMP1, component: energy, price: 44.6856, unit: EUR/MWh, place: part III.1 b)}
