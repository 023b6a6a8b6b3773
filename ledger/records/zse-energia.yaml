# Transcribed by a language model from the published document; see docs/reference/records.md.
parties:
  - {id: zse-energia, name: "ZSE Energia, a.s.", ico: "36677281"}

acts:
  - kind: decision
    party: zse-energia
    number: 0027/2017/E
    title: Maximum supply prices for households and small businesses, 2017 to 2021
    issued: 2016-11-30
    from: 2017-01-01
    to: 2021-12-31
    proration: months+days/365
    note: Known from its citation in 0005/2018/E, whose proration rule is assumed for it.

  - kind: amendment
    party: zse-energia
    number: 0207/2017/E
    issued: 2017-02-28
    amends: 0027/2017/E
    note: Known from its citation in 0005/2018/E. Its first day is not on record.

  - kind: amendment
    party: zse-energia
    number: 16/15588/17/RR
    issued: 2017-08-15
    amends: 0027/2017/E
    from: 2017-01-01
    replaces_all_prices: true
    note: >-
      Its text is not on record. The reasoning of 0005/2018/E quotes the energy prices as finally
      amended. That they hold from 2017-01-01 is our reading, as it compares one year with the next.
    attributes:
      - &installed {name: installed_w, unit: W, above: 0, about: The installed power of an unmetered supply}
    prices:
      - {tariff: DD1, component: monthly_fee, price: 0.65, unit: EUR/month, evidence: inferred, place: not printed, reason: &fee "The reasoning of 0005/2018/E lists no change to the fee, and decree 18/2017 allows at most 0.65."}
      - {tariff: DD1, component: energy, price: 0.0349, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on households"}
      - {tariff: DD2, component: monthly_fee, price: 0.65, unit: EUR/month, evidence: inferred, place: not printed, reason: *fee}
      - {tariff: DD2, component: energy, price: 0.0418, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on households"}
      - {tariff: DD3, component: monthly_fee, price: 0.65, unit: EUR/month, evidence: inferred, place: not printed, reason: *fee}
      - {tariff: DD3, component: energy, band: VT, price: 0.0405, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on households"}
      - {tariff: DD3, component: energy, band: NT, price: 0.0241, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on households"}
      - {tariff: DD4, component: monthly_fee, price: 0.65, unit: EUR/month, evidence: inferred, place: not printed, reason: *fee}
      - {tariff: DD4, component: energy, band: VT, price: 0.0482, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on households"}
      - {tariff: DD4, component: energy, band: NT, price: 0.0270, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on households"}
      - {tariff: DD5, component: monthly_fee, price: 0.65, unit: EUR/month, evidence: inferred, place: not printed, reason: *fee}
      - {tariff: DD5, component: energy, band: VT, price: 0.0511, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on households"}
      - {tariff: DD5, component: energy, band: NT, price: 0.0298, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on households"}
      - {tariff: DMP1, component: monthly_fee, price: 0.65, unit: EUR/month, evidence: inferred, place: not printed, reason: *fee}
      - {tariff: DMP1, component: energy, price: 0.0383, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on small businesses"}
      - {tariff: DMP4, component: monthly_fee, price: 0.65, unit: EUR/month, evidence: inferred, place: not printed, reason: *fee}
      - {tariff: DMP4, component: energy, band: VT, price: 0.0414, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on small businesses"}
      - {tariff: DMP4, component: energy, band: NT, price: 0.0309, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on small businesses"}
      - {tariff: DMP6, component: monthly_fee, price: 0.65, unit: EUR/month, evidence: inferred, place: not printed, reason: *fee}
      - {tariff: DMP6, component: energy, band: VT, price: 0.0492, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on small businesses"}
      - {tariff: DMP6, component: energy, band: NT, price: 0.0328, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on small businesses"}
      - {tariff: DMP9, component: monthly_fee, when: {use: occasional}, price: 0.65, unit: EUR/month, evidence: quoted, place: &unchanged "0005/2018/E, reasoning, where it is called unchanged"}
      - {tariff: DMP9, component: monthly_fee, when: &steady {use: steady, installed_w: {up_to: 1000}}, price: 0.65, unit: EUR/month, rule: &started_tens {count: {of: installed_w, divided_by: 10, started: true, unit: 10 W}}, evidence: quoted, place: *unchanged}
      - {tariff: DMP10, component: monthly_fee, price: 0.65, unit: EUR/month, evidence: inferred, place: not printed, reason: *fee}
      - {tariff: DMP10, component: energy, price: 0.0289, unit: EUR/kWh, evidence: quoted, place: "0005/2018/E, reasoning, impact on small businesses"}

  - kind: decision
    party: zse-energia
    number: 0005/2018/E
    title: Maximum supply prices for households and small businesses, 2018 to 2021
    issued: 2017-11-27
    from: 2018-01-01
    to: 2021-12-31
    activity: supply
    proration: months+days/365
    replaces: [0027/2017/E]
    defaults: {use_changed: "no", change_agreed: "no"}
    attributes:
      - *installed
      - {name: kwh_two_years_before, unit: kWh, about: "The consumption at all of the customer's supply points, two years before"}
      - {name: supplied_all_that_year, values: ["no", "yes"], about: All of those supply points were supplied for that whole year}
      - {name: use_changed, values: ["no", "yes"], about: "The customer's use changed, which allows an early change of tariff"}
      - {name: change_agreed, values: ["no", "yes"], about: The supplier agreed to an early change of tariff}
    eligibility:
      - {tariffs: &homes [DD1, DD2, DD3, DD4, DD5], requires: {household: "yes"}, place: part I, about: The tariff is for households.}
      - {tariffs: *homes, when: {use_changed: "no"}, keep_months: 12, place: part II.11, about: A tariff is kept for 12 months unless the use changes.}
      - {tariffs: &firms [DMP1, DMP4, DMP6, DMP9, DMP10], requires: {household: "no", kwh_two_years_before: {up_to: 30000}, supplied_all_that_year: "yes"}, place: part IV.1 to 3, about: "A small business is no household, and used at most 30,000 kWh over the whole year two years before."}
      - {tariffs: *firms, when: {change_agreed: "no"}, keep_months: 12, place: part IV.12, about: A tariff is kept for 12 months unless both sides agree otherwise.}
      - {tariffs: [DD1, DD2, DD3, DD4, DD5, DMP1, DMP4, DMP6, DMP10], place: parts I and III, about: "The distribution rate must be the one closest in character. The decision names none, so this is not checked."}
    tariffs:
      - {code: DD1, name: DomovMini}
      - {code: DD2, name: DomovKlasik}
      - {code: DD3, name: DomovNočnýPrúd}
      - {code: DD4, name: DomovAku}
      - {code: DD5, name: DomovVykurovanie}
      - {code: DMP1, name: FirmaJednotarif}
      - {code: DMP4, name: FirmaDvojtarif}
      - {code: DMP6, name: FirmaVykurovanie}
      - {code: DMP9, name: FirmaMini}
      - {code: DMP10, name: FirmaSvetlo}
    prices:
      - {tariff: DD1, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part I.1 a)}
      - {tariff: DD1, component: energy, price: 0.0391, unit: EUR/kWh, place: part I.1 b)}
      - {tariff: DD2, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part I.2 a)}
      - {tariff: DD2, component: energy, price: 0.0452, unit: EUR/kWh, place: part I.2 b)}
      - {tariff: DD3, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part I.3 a)}
      - {tariff: DD3, component: energy, band: VT, price: 0.0485, unit: EUR/kWh, place: part I.3 b)}
      - {tariff: DD3, component: energy, band: NT, price: 0.0288, unit: EUR/kWh, place: part I.3 b)}
      - {tariff: DD4, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part I.4 a)}
      - {tariff: DD4, component: energy, band: VT, price: 0.0522, unit: EUR/kWh, place: part I.4 b)}
      - {tariff: DD4, component: energy, band: NT, price: 0.0292, unit: EUR/kWh, place: part I.4 b)}
      - {tariff: DD5, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part I.5 a)}
      - {tariff: DD5, component: energy, band: VT, price: 0.0537, unit: EUR/kWh, place: part I.5 b)}
      - {tariff: DD5, component: energy, band: NT, price: 0.0319, unit: EUR/kWh, place: part I.5 b)}
      - {tariff: DMP1, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part III.1 a)}
      - {tariff: DMP1, component: energy, price: 0.0473, unit: EUR/kWh, place: part III.1 b)}
      - {tariff: DMP4, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part III.2 a)}
      - {tariff: DMP4, component: energy, band: VT, price: 0.0481, unit: EUR/kWh, place: part III.2 b)}
      - {tariff: DMP4, component: energy, band: NT, price: 0.0350, unit: EUR/kWh, place: part III.2 c)}
      - {tariff: DMP6, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part III.3 a)}
      - {tariff: DMP6, component: energy, band: VT, price: 0.0560, unit: EUR/kWh, place: part III.3 b)}
      - {tariff: DMP6, component: energy, band: NT, price: 0.0372, unit: EUR/kWh, place: part III.3 c)}
      - {tariff: DMP9, component: monthly_fee, when: {use: occasional}, price: 0.6500, unit: EUR/month, place: part III.4 a)}
      - {tariff: DMP9, component: monthly_fee, when: *steady, price: 0.6500, unit: EUR/month, rule: *started_tens, place: part III.4 b)}
      - {tariff: DMP10, component: monthly_fee, price: 0.6500, unit: EUR/month, place: part III.5 a)}
      - {tariff: DMP10, component: energy, price: 0.0323, unit: EUR/kWh, place: part III.5 b)}
