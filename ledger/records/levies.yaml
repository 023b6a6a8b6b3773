# The tariffs for system operation (TPS) and system services (TSS), as the regulator approved them.
# None of its decisions is at hand, so each figure names its origin. A year that is not here is not
# on record, unless a cap stands alone in it. See docs/reference/records.md.
parties:
  - {id: urso, name: Úrad pre reguláciu sieťových odvetví}

acts:
  - kind: decision
    party: urso
    number: unnumbered-levies-2017
    from: 2017-01-01
    to: 2017-12-31
    tariffs:
      - &tps {code: tps, name: System operation, activity: levy}
      - &tss {code: tss, name: System services, activity: levy}
    prices:
      - {tariff: tps, component: tps, price: 26.203, unit: EUR/MWh, evidence: reported, place: &site the website energyoptimal.sk}
      - {tariff: tss, component: tss, price: 7.049, unit: EUR/MWh, evidence: reported, place: *site}
  - kind: decision
    party: urso
    number: unnumbered-levies-2018
    from: 2018-01-01
    to: 2018-12-31
    tariffs: [*tps, *tss]
    prices:
      - {tariff: tps, component: tps, price: 26.2011, unit: EUR/MWh, evidence: reported, place: *site}
      - {tariff: tss, component: tss, price: 6.8919, unit: EUR/MWh, evidence: reported, place: *site}
  - kind: decision
    party: urso
    number: 0251/2019/E
    from: 2019-01-01
    to: 2019-12-31
    tariffs: [*tps]
    note: &small Only the rate up to 1 GWh a year is on record. We take every household to be within it.
    attributes: &volume
      - {name: annual_kwh, unit: kWh, about: The yearly volume of a customer that is no household}
    prices:
      - {tariff: tps, component: tps, when: &household {household: "yes"}, price: 25.9880, unit: EUR/MWh, evidence: reported, place: &reported as reported by others}
      - {tariff: tps, component: tps, when: &to_1_gwh {household: "no", annual_kwh: {up_to: 1000000}}, price: 25.9880, unit: EUR/MWh, evidence: reported, place: *reported}
  - kind: decision
    party: urso
    number: 0005/2019/E
    from: 2019-01-01
    to: 2019-12-31
    tariffs: [*tss]
    prices:
      - {tariff: tss, component: tss, price: 5.9434, unit: EUR/MWh, evidence: reported, place: *reported}
  - kind: decision
    party: urso
    number: 0252/2020/E
    from: 2020-01-01
    to: 2020-12-31
    tariffs: [*tps, *tss]
    note: *small
    attributes: *volume
    prices:
      - {tariff: tps, component: tps, when: *household, price: 23.6210, unit: EUR/MWh, evidence: reported, place: *reported}
      - {tariff: tps, component: tps, when: *to_1_gwh, price: 23.6210, unit: EUR/MWh, evidence: reported, place: *reported}
      - {tariff: tss, component: tss, price: 6.2121, unit: EUR/MWh, evidence: reported, place: *reported}
  - kind: decision
    party: urso
    number: unnumbered-tps-2021
    from: 2021-01-01
    to: 2021-12-31
    tariffs: [*tps]
    prices:
      - {tariff: tps, component: tps, price: 23.7405, unit: EUR/MWh, evidence: quoted, place: &notice a notice of the regulator}
  - kind: decision
    party: urso
    number: unnumbered-levies-2022
    from: 2022-01-01
    to: 2022-12-31
    tariffs: [*tps, *tss]
    note: &within We take every household to be within 1 GWh a year.
    attributes: *volume
    prices:
      - {tariff: tps, component: tps, when: *household, price: 15.9000, unit: EUR/MWh, evidence: quoted, place: "465/2022, § 5(1)"}
      - {tariff: tps, component: tps, when: *to_1_gwh, price: 15.9000, unit: EUR/MWh, evidence: quoted, place: "465/2022, § 5(1)"}
      - {tariff: tps, component: tps, when: &to_100_gwh {household: "no", annual_kwh: {above: 1000000, up_to: 100000000}}, price: 11.9000, unit: EUR/MWh, evidence: quoted, place: "465/2022, § 5(1)"}
      - {tariff: tps, component: tps, when: &above_100_gwh {household: "no", annual_kwh: {above: 100000000}}, price: 1.1870, unit: EUR/MWh, evidence: quoted, place: "139/2023, § 5(3)"}
      - {tariff: tss, component: tss, price: 6.2976, unit: EUR/MWh, evidence: quoted, place: "465/2022, § 4(1)"}
  - kind: decision
    party: urso
    number: unnumbered-tps-2023
    from: 2023-01-01
    to: 2023-12-31
    tariffs: [*tps]
    note: *within
    attributes: *volume
    prices:
      - {tariff: tps, component: tps, when: *household, price: 25.4807, unit: EUR/MWh, evidence: quoted, place: *notice}
      - {tariff: tps, component: tps, when: *to_1_gwh, price: 25.4807, unit: EUR/MWh, evidence: quoted, place: *notice}
      - {tariff: tps, component: tps, when: *to_100_gwh, price: 19.0705, unit: EUR/MWh, evidence: quoted, place: *notice}
      - {tariff: tps, component: tps, when: *above_100_gwh, price: 1.8910, unit: EUR/MWh, evidence: quoted, place: *notice}
  - kind: decision
    party: urso
    number: 0113/2026/E
    from: 2026-01-01
    to: 2026-12-31
    tariffs: [*tps]
    note: *small
    attributes: *volume
    prices:
      - {tariff: tps, component: tps, when: *household, price: 14.071, unit: EUR/MWh, evidence: reported, place: &calculators two public calculators}
      - {tariff: tps, component: tps, when: *to_1_gwh, price: 14.071, unit: EUR/MWh, evidence: reported, place: *calculators}
  - kind: decision
    party: urso
    number: 0067/2026/E
    issued: 2025-12-03
    from: 2026-01-01
    to: 2026-12-31
    tariffs: [*tss]
    note: >-
      Only its highest rate is on record, which small customers pay. We take those to be households,
      and others up to 30 MWh a year. Two calculators have the rate as 10.980.
    attributes: *volume
    prices:
      - {tariff: tss, component: tss, when: *household, price: 10.9796, unit: EUR/MWh, evidence: reported, place: a survey}
      - {tariff: tss, component: tss, when: {household: "no", annual_kwh: {up_to: 30000}}, price: 10.9796, unit: EUR/MWh, evidence: reported, place: a survey}
