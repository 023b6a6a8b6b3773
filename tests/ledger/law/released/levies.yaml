# Levies on electricity, known from other documents than the acts themselves; see docs/records.md.
# A year that is not here is not on record.
parties:
  - {id: urso, name: Úrad pre reguláciu sieťových odvetví}
  - {id: government, name: Government of the Slovak Republic}

acts:
  - kind: decision
    party: government
    number: unnumbered-levy-2017
    from: 2017-01-01
    to: 2018-06-30
    tariffs: [&fund {code: nuclear-fund, name: Nuclear fund levy}]
    prices:
      - {tariff: nuclear-fund, component: nuclear_fund, price: 3.21, unit: EUR/MWh, evidence: quoted, place: a supplier's notices}
  - kind: decision
    party: government
    number: unnumbered-levy-2018-07
    from: 2018-07-01
    tariffs: [*fund]
    prices:
      - {tariff: nuclear-fund, component: nuclear_fund, price: 3.27, unit: EUR/MWh, evidence: quoted, place: "a supplier's notices, and regulation 21/2019"}

  - kind: decision
    party: urso
    number: 0251/2019/E
    from: 2019-01-01
    to: 2019-12-31
    tariffs: [&tps {code: tps, name: System operation}]
    note: &small Only the rate up to 1 GWh a year is on record. We take every household to be within it.
    attributes: &volume
      - {name: annual_kwh, unit: kWh, about: The yearly volume of a customer that is no household}
    prices:
      - {tariff: tps, component: tps, when: &household {household: "yes"}, price: 25.9880, unit: EUR/MWh, evidence: quoted, place: &reported as reported by others}
      - {tariff: tps, component: tps, when: &business {household: "no", annual_kwh: {up_to: 1000000}}, price: 25.9880, unit: EUR/MWh, evidence: quoted, place: *reported}
  - kind: decision
    party: urso
    number: 0005/2019/E
    from: 2019-01-01
    to: 2019-12-31
    tariffs: [&tss {code: tss, name: System services}]
    prices:
      - {tariff: tss, component: tss, price: 5.9434, unit: EUR/MWh, evidence: quoted, place: *reported}
  - kind: decision
    party: urso
    number: 0252/2020/E
    from: 2020-01-01
    to: 2020-12-31
    tariffs: [*tps, *tss]
    note: *small
    attributes: *volume
    prices:
      - {tariff: tps, component: tps, when: *household, price: 23.6210, unit: EUR/MWh, evidence: quoted, place: *reported}
      - {tariff: tps, component: tps, when: *business, price: 23.6210, unit: EUR/MWh, evidence: quoted, place: *reported}
      - {tariff: tss, component: tss, price: 6.2121, unit: EUR/MWh, evidence: quoted, place: *reported}
  - kind: decision
    party: urso
    number: unnumbered-levies-2022
    from: 2022-01-01
    to: 2022-12-31
    tariffs: [*tps, *tss]
    note: *small
    attributes: *volume
    prices:
      - {tariff: tps, component: tps, when: *household, price: 15.9000, unit: EUR/MWh, evidence: quoted, place: &listed "ENERGOBLOK's list for 2022, part 1"}
      - {tariff: tps, component: tps, when: *business, price: 15.9000, unit: EUR/MWh, evidence: quoted, place: *listed}
      - {tariff: tss, component: tss, price: 6.2976, unit: EUR/MWh, evidence: quoted, place: *listed}
  - kind: decision
    party: urso
    number: unnumbered-tps-2023
    from: 2023-01-01
    to: 2023-12-31
    tariffs: [*tps]
    note: Only the rate approved for households is on record.
    prices:
      - {tariff: tps, component: tps, when: *household, price: 25.4807, unit: EUR/MWh, evidence: quoted, place: *reported}

  - kind: cap
    party: government
    number: 465/2022
    title: Regulation that holds household levies for 2023 at their 2022 level
    from: 2023-01-01
    to: 2023-12-31
    stands_alone: true
    note: The TSS approved for 2023 is not on record, but households are known to have paid this one.
    prices:
      - {tariff: urso/tps, component: tps, when: *household, price: 15.9000, unit: EUR/MWh, place: §§ 4 and 5}
      - {tariff: urso/tss, component: tss, when: *household, price: 6.2976, unit: EUR/MWh, place: §§ 4 and 5}
