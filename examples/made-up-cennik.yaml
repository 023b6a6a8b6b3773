# A made-up price list: the reviewed draft of made-up-cennik.txt.
parties:
  - id: priklad-energia
    name: "Príklad Energia, s.r.o."
    ico: "00000000"
acts:
  - kind: price_list
    party: priklad-energia
    number: 1/2031
    title: "Cenník elektriny č. 1/2031 (vymyslený príklad)"
    issued: 2030-12-02
    sha256: 05e3f047d07de8d6a8351ab143c7b92e1dff71866119293e666b78d5b27d195c
    proration: months+days/365
    activity: supply
    from: 2031-01-01
    to: 2031-12-31
    commodity: electricity
    vat_included: false
    prices:
      - {tariff: DD2, component: monthly_fee, price: 1.50, printed_gross: 1.79, unit: EUR/month, place: "line 9"}
      - {tariff: DD2, component: energy, price: 0.0710, printed_gross: 0.0845, unit: EUR/kWh, place: "line 9"}
      - {tariff: DD2, component: reconnection, price: 20, unit: EUR, place: "line 12"}
      - {tariff: DD4, component: monthly_fee, price: 1.50, printed_gross: 1.79, unit: EUR/month, place: "line 10"}
      - {tariff: DD4, component: energy, band: VT, price: 0.0840, printed_gross: 0.1000, unit: EUR/kWh, place: "line 10"}
      - {tariff: DD4, component: energy, band: NT, price: 0.0615, printed_gross: 0.0732, unit: EUR/kWh, place: "line 10"}
      - {tariff: DD4, component: reconnection, price: 20, unit: EUR, place: "line 12"}
