# The levy for the National Nuclear Fund. Transcribed by a language model; see docs/reference/records.md.
parties:
  - {id: government, name: Government of the Slovak Republic}

acts:
  - kind: decision
    party: government
    number: 426/2010
    title: The levy for the nuclear fund
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2010/426/
    issued: 2010-11-12
    from: 2011-01-01
    tariffs: [&fund {code: nuclear-fund, name: Nuclear fund levy, activity: levy}]
    note: Its § 3 raises the rate with core inflation on each 1 July. The rates for 2012 to 2016 are not on record.
    prices:
      - {tariff: nuclear-fund, component: nuclear_fund, to: 2011-06-30, price: 3.00, unit: EUR/MWh, place: § 4}
      - {tariff: nuclear-fund, component: nuclear_fund, from: 2011-07-01, to: 2011-12-31, price: 3.00, unit: EUR/MWh, place: § 4, evidence: inferred, reason: "§ 4 sets this rate for the whole year, but § 3 does not say in which year the rises begin."}
  - kind: amendment
    party: government
    number: 19/2013
    title: Another account for the levy
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2013/19/
    issued: 2013-02-01
    amends: 426/2010
    from: 2013-02-01
    changes_no_price: true
  - kind: amendment
    party: government
    number: 297/2013
    title: A yearly ceiling on the levy
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2013/297/
    issued: 2013-10-01
    amends: 426/2010
    from: 2014-01-01
    changes_no_price: true
    note: It limits what one customer pays to 2 million EUR a year. Bills do not apply that ceiling.

  # The rates that the yearly rises led to. No act prints them.
  - kind: decision
    party: government
    number: unnumbered-levy-2017
    from: 2017-01-01
    to: 2018-06-30
    tariffs: [*fund]
    attributes: &volume
      - {name: annual_kwh, unit: kWh, about: The yearly volume of a customer that is no household}
    eligibility: &ceiling
      - {requires: {annual_kwh: {up_to: 600000000}}, place: "297/2013, § 2(11)", about: "Above about 600 GWh a year the levy reaches its yearly ceiling, which bills do not apply."}
    prices:
      - {tariff: nuclear-fund, component: nuclear_fund, price: 3.21, unit: EUR/MWh, evidence: reported, place: a supplier's notices}
  - kind: decision
    party: government
    number: unnumbered-levy-2018-07
    from: 2018-07-01
    to: 2019-01-31
    tariffs: [*fund]
    attributes: *volume
    eligibility: *ceiling
    prices:
      - {tariff: nuclear-fund, component: nuclear_fund, price: 3.27, unit: EUR/MWh, evidence: reported, place: a supplier's notices}

  - kind: decision
    party: government
    number: 21/2019
    title: The levy for the nuclear fund, with reduced rates for listed manufacturers
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2019/21/
    issued: 2019-01-18
    from: 2019-02-01
    replaces: [426/2010]
    tariffs: [*fund]
    defaults: {levy_share: "100"}
    attributes:
      - {name: levy_share, values: ["100", "70", "25"], about: "The per cent of the nuclear levy that the customer pays, by the ministry's list"}
    prices:
      - {tariff: nuclear-fund, component: nuclear_fund, when: {levy_share: "100"}, price: 3.27, unit: EUR/MWh, place: § 2(1)}
      - {tariff: nuclear-fund, component: nuclear_fund, when: {levy_share: "70"}, price: 2.289, unit: EUR/MWh, place: "§ 2(2), as 70 % of the full rate"}
      - {tariff: nuclear-fund, component: nuclear_fund, when: {levy_share: "25"}, price: 0.8175, unit: EUR/MWh, place: "§ 2(3), as 25 % of the full rate"}
