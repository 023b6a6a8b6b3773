# VAT under Act 222/2004, and excise under Act 609/2007. One provision sets several rates of VAT, so each
# number here is the provision and the commodity, with the first year where that is needed.
parties:
  - {id: slovakia, name: Slovak Republic}

acts:
  - {kind: tax, party: slovakia, number: 222/2004 §27 electricity 2004, commodity: electricity, rate: 19, from: 2004-05-01, to: 2010-12-31, url: &vat "https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2004/222/"}
  - {kind: tax, party: slovakia, number: 222/2004 §27 gas 2004, commodity: gas, rate: 19, from: 2004-05-01, to: 2010-12-31, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §27 heat 2004, commodity: heat, rate: 19, from: 2004-05-01, to: 2010-12-31, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §27 water 2004, commodity: water, rate: 19, from: 2004-05-01, to: 2010-12-31, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §85j electricity, commodity: electricity, rate: 20, from: 2011-01-01, to: 2014-12-31, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §85j gas, commodity: gas, rate: 20, from: 2011-01-01, to: 2014-12-31, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §85j heat, commodity: heat, rate: 20, from: 2011-01-01, to: 2014-12-31, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §85j water, commodity: water, rate: 20, from: 2011-01-01, to: 2014-12-31, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §27 electricity 2015, commodity: electricity, rate: 20, from: 2015-01-01, to: 2024-12-31, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §27 gas 2015, commodity: gas, rate: 20, from: 2015-01-01, to: 2024-12-31, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §27 heat 2015, commodity: heat, rate: 20, from: 2015-01-01, to: 2024-12-31, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §27 water 2015, commodity: water, rate: 20, from: 2015-01-01, to: 2024-12-31, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §27 electricity, commodity: electricity, rate: 19, from: 2025-01-01, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §27 gas, commodity: gas, rate: 23, from: 2025-01-01, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §27 heat, commodity: heat, rate: 23, from: 2025-01-01, url: *vat}
  - {kind: tax, party: slovakia, number: 222/2004 §27 water, commodity: water, rate: 23, from: 2025-01-01, url: *vat, note: "Act 261/2025 leaves mains water out of the reduced rate. That sewage bears the same rate is our inference."}

  - kind: decision
    party: slovakia
    number: 609/2007
    title: Excise on electricity and gas
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2007/609/
    from: 2008-07-01
    activity: levy
    note: The exemption of households does not cover shared boiler rooms. The rate on gas is that for heating.
    tariffs: [electricity-excise, {code: gas-excise, commodity: gas}]
    prices:
      - {tariff: electricity-excise, component: excise, when: &business {household: "no"}, to: 2008-12-31, price: 0.66, unit: EUR/MWh, place: § 6, evidence: inferred, reason: &crowns "The rate for 2008 was set in crowns, as 0.02 Sk/kWh."}
      - {tariff: electricity-excise, component: excise, when: *business, from: 2009-01-01, to: 2009-12-31, price: 0.66, unit: EUR/MWh, place: § 6}
      - {tariff: electricity-excise, component: excise, when: *business, from: 2010-01-01, price: 1.32, unit: EUR/MWh, place: § 6}
      - {tariff: electricity-excise, component: excise, when: &household {household: "yes"}, price: 0, unit: EUR/MWh, place: § 7}
      - {tariff: gas-excise, component: excise, when: *business, to: 2008-12-31, price: 0.66, unit: EUR/MWh, place: § 30, evidence: inferred, reason: *crowns}
      - {tariff: gas-excise, component: excise, when: *business, from: 2009-01-01, to: 2009-12-31, price: 0.66, unit: EUR/MWh, place: § 30}
      - {tariff: gas-excise, component: excise, when: *business, from: 2010-01-01, price: 1.32, unit: EUR/MWh, place: § 30}
      - {tariff: gas-excise, component: excise, when: *household, price: 0, unit: EUR/MWh, place: § 31}
