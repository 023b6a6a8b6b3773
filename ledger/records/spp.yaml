# Transcribed by a language model from the published document; see docs/reference/records.md.
parties:
  - {id: spp, name: "Slovenský plynárenský priemysel, a.s."}

acts:
  - kind: decision
    party: spp
    number: 0074/2021/E
    issued: 2020-11-12
    note: Known from its citation in ED/01/2021-EV. Its prices and its period are not on record.

  - kind: price_list
    party: spp
    number: ED/01/2020-EV
    note: Known from its citation in ED/01/2021-EV. Its prices and its start are not on record.

  - kind: price_list
    party: spp
    number: ED/01/2021-EV
    title: Household electricity supply, product ELEKTRINA VÝHODNE
    issued: 2020-12-01
    from: 2021-01-01
    to: 2022-12-31
    activity: supply
    proration: months+days/actual
    under: [0074/2021/E]
    replaces: [ED/01/2020-EV]
    defaults: {online_bonus: "no", use_changed: "no"}
    conflicts:
      - about: >-
          Its clause on part months names both the days of the month and 1/365 (1/366) of a year.
          We follow the second, which is explicit.
    attributes:
      - {name: distribution_rate, values: [D1, D2, D3, D4, D5, D6, D7, D8], about: The distributor's rate at the supply point}
      - {name: household, values: ["no", "yes"]}
      - {name: shared_point, values: ["no", "yes"], about: "One meter serves several households, as for garages"}
      - {name: use_changed, values: ["no", "yes"], about: "The customer's use changed, which allows an early change of tariff"}
    eligibility:
      - {requires: {household: "yes"}, place: clause 1.3, about: The tariff is for households.}
      - {tariffs: [DD1], requires: {distribution_rate: D1}, place: clause 2.1, about: "The distribution rate must be D1, or the closest one where the distributor offers no D1."}
      - {tariffs: [DD2], requires: {distribution_rate: [D1, D2]}, place: clause 2.1, about: "The distribution rate must be D1 or D2."}
      - {tariffs: [DD3, DD4], requires: {distribution_rate: [D3, D4]}, place: clause 2.1, about: "The distribution rate must be D3 or D4."}
      - {tariffs: [DD5], requires: {distribution_rate: D5}, place: clause 2.1, about: "The distribution rate must be D5."}
      - {tariffs: [DD6], requires: {distribution_rate: D6}, place: clause 2.1, about: "The distribution rate must be D6."}
      - {tariffs: [DD7], requires: {distribution_rate: D7}, place: clause 2.1, about: "The distribution rate must be D7."}
      - {tariffs: [DD8], requires: {distribution_rate: D8}, place: clause 2.1, about: "The distribution rate must be D8."}
      - {tariffs: [DD3, DD4, DD5, DD6, DD7, DD8], requires: {shared_point: "no"}, place: clause 2.3, about: A shared supply point may have only DD1 or DD2.}
      - {when: {use_changed: "no"}, keep_months: 12, place: clause 2.4, about: A tariff is kept for 12 months unless the use changes.}
    prices:
      - {tariff: DD1, component: monthly_fee, when: {area: ZSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, ZSD DD1"}
      - {tariff: DD1, component: energy, when: {area: ZSD, level: dve-energie}, price: 48.67, printed_gross: 58.404, unit: EUR/MWh, place: "table 1, ZSD DD1"}
      - {tariff: DD1, component: energy, when: {area: ZSD, level: jedna-energia}, price: 50.78, printed_gross: 60.936, unit: EUR/MWh, place: "table 1, ZSD DD1"}
      - {tariff: DD2, component: monthly_fee, when: {area: ZSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, ZSD DD2"}
      - {tariff: DD2, component: energy, when: {area: ZSD, level: dve-energie}, price: 57.22, printed_gross: 68.664, unit: EUR/MWh, place: "table 1, ZSD DD2"}
      - {tariff: DD2, component: energy, when: {area: ZSD, level: jedna-energia}, price: 59.71, printed_gross: 71.652, unit: EUR/MWh, place: "table 1, ZSD DD2"}
      - {tariff: DD3, component: monthly_fee, when: {area: ZSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, ZSD DD3"}
      - {tariff: DD3, component: energy, band: VT, when: {area: ZSD, level: dve-energie}, price: 60.35, printed_gross: 72.420, unit: EUR/MWh, place: "table 1, ZSD DD3"}
      - {tariff: DD3, component: energy, band: NT, when: {area: ZSD, level: dve-energie}, price: 37.17, printed_gross: 44.604, unit: EUR/MWh, place: "table 1, ZSD DD3"}
      - {tariff: DD3, component: energy, band: VT, when: {area: ZSD, level: jedna-energia}, price: 62.98, printed_gross: 75.576, unit: EUR/MWh, place: "table 1, ZSD DD3"}
      - {tariff: DD3, component: energy, band: NT, when: {area: ZSD, level: jedna-energia}, price: 38.78, printed_gross: 46.536, unit: EUR/MWh, place: "table 1, ZSD DD3"}
      - {tariff: DD4, component: monthly_fee, when: {area: ZSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, ZSD DD4"}
      - {tariff: DD4, component: energy, band: VT, when: {area: ZSD, level: dve-energie}, price: 64.31, printed_gross: 77.172, unit: EUR/MWh, place: "table 1, ZSD DD4"}
      - {tariff: DD4, component: energy, band: NT, when: {area: ZSD, level: dve-energie}, price: 40.85, printed_gross: 49.020, unit: EUR/MWh, place: "table 1, ZSD DD4"}
      - {tariff: DD4, component: energy, band: VT, when: {area: ZSD, level: jedna-energia}, price: 67.10, printed_gross: 80.520, unit: EUR/MWh, place: "table 1, ZSD DD4"}
      - {tariff: DD4, component: energy, band: NT, when: {area: ZSD, level: jedna-energia}, price: 42.62, printed_gross: 51.144, unit: EUR/MWh, place: "table 1, ZSD DD4"}
      - {tariff: DD5, component: monthly_fee, when: {area: ZSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, ZSD DD5"}
      - {tariff: DD5, component: energy, band: VT, when: {area: ZSD, level: dve-energie}, price: 69.55, printed_gross: 83.460, unit: EUR/MWh, place: "table 1, ZSD DD5"}
      - {tariff: DD5, component: energy, band: NT, when: {area: ZSD, level: dve-energie}, price: 46.55, printed_gross: 55.860, unit: EUR/MWh, place: "table 1, ZSD DD5"}
      - {tariff: DD5, component: energy, band: VT, when: {area: ZSD, level: jedna-energia}, price: 72.58, printed_gross: 87.096, unit: EUR/MWh, place: "table 1, ZSD DD5"}
      - {tariff: DD5, component: energy, band: NT, when: {area: ZSD, level: jedna-energia}, price: 48.58, printed_gross: 58.296, unit: EUR/MWh, place: "table 1, ZSD DD5"}
      - {tariff: DD1, component: monthly_fee, when: {area: SSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, SSD DD1"}
      - {tariff: DD1, component: energy, when: {area: SSD, level: dve-energie}, price: 55.25, printed_gross: 66.300, unit: EUR/MWh, place: "table 1, SSD DD1"}
      - {tariff: DD1, component: energy, when: {area: SSD, level: jedna-energia}, price: 57.65, printed_gross: 69.180, unit: EUR/MWh, place: "table 1, SSD DD1"}
      - {tariff: DD2, component: monthly_fee, when: {area: SSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, SSD DD2"}
      - {tariff: DD2, component: energy, when: {area: SSD, level: dve-energie}, price: 55.25, printed_gross: 66.300, unit: EUR/MWh, place: "table 1, SSD DD2"}
      - {tariff: DD2, component: energy, when: {area: SSD, level: jedna-energia}, price: 57.65, printed_gross: 69.180, unit: EUR/MWh, place: "table 1, SSD DD2"}
      - {tariff: DD3, component: monthly_fee, when: {area: SSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, SSD DD3"}
      - {tariff: DD3, component: energy, band: VT, when: {area: SSD, level: dve-energie}, price: 56.15, printed_gross: 67.380, unit: EUR/MWh, place: "table 1, SSD DD3"}
      - {tariff: DD3, component: energy, band: NT, when: {area: SSD, level: dve-energie}, price: 40.98, printed_gross: 49.176, unit: EUR/MWh, place: "table 1, SSD DD3"}
      - {tariff: DD3, component: energy, band: VT, when: {area: SSD, level: jedna-energia}, price: 58.59, printed_gross: 70.308, unit: EUR/MWh, place: "table 1, SSD DD3"}
      - {tariff: DD3, component: energy, band: NT, when: {area: SSD, level: jedna-energia}, price: 42.76, printed_gross: 51.312, unit: EUR/MWh, place: "table 1, SSD DD3"}
      - {tariff: DD4, component: monthly_fee, when: {area: SSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, SSD DD4"}
      - {tariff: DD4, component: energy, band: VT, when: {area: SSD, level: dve-energie}, price: 56.72, printed_gross: 68.064, unit: EUR/MWh, place: "table 1, SSD DD4"}
      - {tariff: DD4, component: energy, band: NT, when: {area: SSD, level: dve-energie}, price: 37.23, printed_gross: 44.676, unit: EUR/MWh, place: "table 1, SSD DD4"}
      - {tariff: DD4, component: energy, band: VT, when: {area: SSD, level: jedna-energia}, price: 59.18, printed_gross: 71.016, unit: EUR/MWh, place: "table 1, SSD DD4"}
      - {tariff: DD4, component: energy, band: NT, when: {area: SSD, level: jedna-energia}, price: 38.85, printed_gross: 46.620, unit: EUR/MWh, place: "table 1, SSD DD4"}
      - {tariff: DD5, component: monthly_fee, when: {area: SSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, SSD DD5"}
      - {tariff: DD5, component: energy, band: VT, when: {area: SSD, level: dve-energie}, price: 87.40, printed_gross: 104.880, unit: EUR/MWh, place: "table 1, SSD DD5"}
      - {tariff: DD5, component: energy, band: NT, when: {area: SSD, level: dve-energie}, price: 46.51, printed_gross: 55.812, unit: EUR/MWh, place: "table 1, SSD DD5"}
      - {tariff: DD5, component: energy, band: VT, when: {area: SSD, level: jedna-energia}, price: 87.40, printed_gross: 104.880, unit: EUR/MWh, place: "table 1, SSD DD5"}
      - {tariff: DD5, component: energy, band: NT, when: {area: SSD, level: jedna-energia}, price: 48.53, printed_gross: 58.236, unit: EUR/MWh, place: "table 1, SSD DD5"}
      - {tariff: DD6, component: monthly_fee, when: {area: SSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, SSD DD6"}
      - {tariff: DD6, component: energy, band: VT, when: {area: SSD, level: dve-energie}, price: 87.45, printed_gross: 104.940, unit: EUR/MWh, place: "table 1, SSD DD6"}
      - {tariff: DD6, component: energy, band: NT, when: {area: SSD, level: dve-energie}, price: 45.34, printed_gross: 54.408, unit: EUR/MWh, place: "table 1, SSD DD6"}
      - {tariff: DD6, component: energy, band: VT, when: {area: SSD, level: jedna-energia}, price: 87.45, printed_gross: 104.940, unit: EUR/MWh, place: "table 1, SSD DD6"}
      - {tariff: DD6, component: energy, band: NT, when: {area: SSD, level: jedna-energia}, price: 47.31, printed_gross: 56.772, unit: EUR/MWh, place: "table 1, SSD DD6"}
      - {tariff: DD7, component: monthly_fee, when: {area: SSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, SSD DD7"}
      - {tariff: DD7, component: energy, band: VT, when: {area: SSD, level: dve-energie}, price: 62.21, printed_gross: 74.652, unit: EUR/MWh, place: "table 1, SSD DD7"}
      - {tariff: DD7, component: energy, band: NT, when: {area: SSD, level: dve-energie}, price: 46.19, printed_gross: 55.428, unit: EUR/MWh, place: "table 1, SSD DD7"}
      - {tariff: DD7, component: energy, band: VT, when: {area: SSD, level: jedna-energia}, price: 62.21, printed_gross: 74.652, unit: EUR/MWh, place: "table 1, SSD DD7"}
      - {tariff: DD7, component: energy, band: NT, when: {area: SSD, level: jedna-energia}, price: 46.92, printed_gross: 56.304, unit: EUR/MWh, place: "table 1, SSD DD7"}
      - {tariff: DD8, component: monthly_fee, when: {area: SSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, SSD DD8"}
      - {tariff: DD8, component: energy, band: VT, when: {area: SSD, level: dve-energie}, price: 80.75, printed_gross: 96.900, unit: EUR/MWh, place: "table 1, SSD DD8"}
      - {tariff: DD8, component: energy, band: NT, when: {area: SSD, level: dve-energie}, price: 29.28, printed_gross: 35.136, unit: EUR/MWh, place: "table 1, SSD DD8"}
      - {tariff: DD8, component: energy, band: VT, when: {area: SSD, level: jedna-energia}, price: 80.75, printed_gross: 96.900, unit: EUR/MWh, place: "table 1, SSD DD8"}
      - {tariff: DD8, component: energy, band: NT, when: {area: SSD, level: jedna-energia}, price: 30.56, printed_gross: 36.672, unit: EUR/MWh, place: "table 1, SSD DD8"}
      - {tariff: DD1, component: monthly_fee, when: {area: VSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, VSD DD1"}
      - {tariff: DD1, component: energy, when: {area: VSD, level: dve-energie}, price: 57.22, printed_gross: 68.664, unit: EUR/MWh, place: "table 1, VSD DD1"}
      - {tariff: DD1, component: energy, when: {area: VSD, level: jedna-energia}, price: 59.71, printed_gross: 71.652, unit: EUR/MWh, place: "table 1, VSD DD1"}
      - {tariff: DD2, component: monthly_fee, when: {area: VSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, VSD DD2"}
      - {tariff: DD2, component: energy, when: {area: VSD, level: dve-energie}, price: 57.22, printed_gross: 68.664, unit: EUR/MWh, place: "table 1, VSD DD2"}
      - {tariff: DD2, component: energy, when: {area: VSD, level: jedna-energia}, price: 59.71, printed_gross: 71.652, unit: EUR/MWh, place: "table 1, VSD DD2"}
      - {tariff: DD3, component: monthly_fee, when: {area: VSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, VSD DD3"}
      - {tariff: DD3, component: energy, band: VT, when: {area: VSD, level: dve-energie}, price: 66.79, printed_gross: 80.148, unit: EUR/MWh, place: "table 1, VSD DD3"}
      - {tariff: DD3, component: energy, band: NT, when: {area: VSD, level: dve-energie}, price: 41.31, printed_gross: 49.572, unit: EUR/MWh, place: "table 1, VSD DD3"}
      - {tariff: DD3, component: energy, band: VT, when: {area: VSD, level: jedna-energia}, price: 69.70, printed_gross: 83.640, unit: EUR/MWh, place: "table 1, VSD DD3"}
      - {tariff: DD3, component: energy, band: NT, when: {area: VSD, level: jedna-energia}, price: 43.10, printed_gross: 51.720, unit: EUR/MWh, place: "table 1, VSD DD3"}
      - {tariff: DD4, component: monthly_fee, when: {area: VSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, VSD DD4"}
      - {tariff: DD4, component: energy, band: VT, when: {area: VSD, level: dve-energie}, price: 66.79, printed_gross: 80.148, unit: EUR/MWh, place: "table 1, VSD DD4"}
      - {tariff: DD4, component: energy, band: NT, when: {area: VSD, level: dve-energie}, price: 41.31, printed_gross: 49.572, unit: EUR/MWh, place: "table 1, VSD DD4"}
      - {tariff: DD4, component: energy, band: VT, when: {area: VSD, level: jedna-energia}, price: 69.70, printed_gross: 83.640, unit: EUR/MWh, place: "table 1, VSD DD4"}
      - {tariff: DD4, component: energy, band: NT, when: {area: VSD, level: jedna-energia}, price: 43.10, printed_gross: 51.720, unit: EUR/MWh, place: "table 1, VSD DD4"}
      - {tariff: DD5, component: monthly_fee, when: {area: VSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, VSD DD5"}
      - {tariff: DD5, component: energy, band: VT, when: {area: VSD, level: dve-energie}, price: 68.82, printed_gross: 82.584, unit: EUR/MWh, place: "table 1, VSD DD5"}
      - {tariff: DD5, component: energy, band: NT, when: {area: VSD, level: dve-energie}, price: 50.69, printed_gross: 60.828, unit: EUR/MWh, place: "table 1, VSD DD5"}
      - {tariff: DD5, component: energy, band: VT, when: {area: VSD, level: jedna-energia}, price: 71.81, printed_gross: 86.172, unit: EUR/MWh, place: "table 1, VSD DD5"}
      - {tariff: DD5, component: energy, band: NT, when: {area: VSD, level: jedna-energia}, price: 52.90, printed_gross: 63.480, unit: EUR/MWh, place: "table 1, VSD DD5"}
      - {tariff: DD6, component: monthly_fee, when: {area: VSD}, price: 0.75, printed_gross: 0.90, unit: EUR/month, place: "table 1, VSD DD6"}
      - {tariff: DD6, component: energy, band: VT, when: {area: VSD, level: dve-energie}, price: 68.82, printed_gross: 82.584, unit: EUR/MWh, place: "table 1, VSD DD6"}
      - {tariff: DD6, component: energy, band: NT, when: {area: VSD, level: dve-energie}, price: 50.69, printed_gross: 60.828, unit: EUR/MWh, place: "table 1, VSD DD6"}
      - {tariff: DD6, component: energy, band: VT, when: {area: VSD, level: jedna-energia}, price: 71.81, printed_gross: 86.172, unit: EUR/MWh, place: "table 1, VSD DD6"}
      - {tariff: DD6, component: energy, band: NT, when: {area: VSD, level: jedna-energia}, price: 52.90, printed_gross: 63.480, unit: EUR/MWh, place: "table 1, VSD DD6"}
      - {tariff: DD1, component: online_bonus, when: {online_bonus: "yes"}, optional: true, price: -0.33, printed_gross: -0.396, unit: EUR/month, place: "clause 3.1 a), below table 1"}
      - {tariff: DD2, component: online_bonus, when: {online_bonus: "yes"}, optional: true, price: -0.33, printed_gross: -0.396, unit: EUR/month, place: "clause 3.1 a), below table 1"}
      - {tariff: DD3, component: online_bonus, when: {online_bonus: "yes"}, optional: true, price: -0.33, printed_gross: -0.396, unit: EUR/month, place: "clause 3.1 a), below table 1"}
      - {tariff: DD4, component: online_bonus, when: {online_bonus: "yes"}, optional: true, price: -0.33, printed_gross: -0.396, unit: EUR/month, place: "clause 3.1 a), below table 1"}
      - {tariff: DD5, component: online_bonus, when: {online_bonus: "yes"}, optional: true, price: -0.33, printed_gross: -0.396, unit: EUR/month, place: "clause 3.1 a), below table 1"}
      - {tariff: DD6, component: online_bonus, when: {online_bonus: "yes"}, optional: true, price: -0.33, printed_gross: -0.396, unit: EUR/month, place: "clause 3.1 a), below table 1"}
      - {tariff: DD7, component: online_bonus, when: {online_bonus: "yes"}, optional: true, price: -0.33, printed_gross: -0.396, unit: EUR/month, place: "clause 3.1 a), below table 1"}
      - {tariff: DD8, component: online_bonus, when: {online_bonus: "yes"}, optional: true, price: -0.33, printed_gross: -0.396, unit: EUR/month, place: "clause 3.1 a), below table 1"}

  - kind: price_list
    party: spp
    number: ED/01/2023
    from: 2023-01-01
    replaces: [ED/01/2021-EV]
    note: >-
      Known from its citation in ED/01/2021-EV. Its start is inferred: the day after that list ends.
