# A made-up amendment, which lowers the price of a year that has been billed.
acts:
  - kind: amendment
    party: zse-energia
    number: made-up-cut
    issued: 2019-02-01
    amends: 0005/2018/E
    from: 2018-01-01
    prices: [{tariff: DD2, component: energy, price: 0.0400, unit: EUR/kWh}]
