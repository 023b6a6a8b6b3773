# Transcribed by a language model from the published document; see docs/reference/records.md.
parties:
  - {id: energetika-slovensko, name: "Energetika Slovensko, a.s."}

acts:
  - kind: price_list
    party: energetika-slovensko
    number: unnumbered-list-2025-07
    title: Household electricity, VSE product line, from 2025-07-01
    from: 2025-07-01
    note: Known from its citation in the list for 2026, which gives it no number.

  - kind: price_list
    party: energetika-slovensko
    number: unnumbered-list-2026
    title: Household electricity, VSE product line, 2026
    from: 2026-01-01
    to: 2026-12-31
    proration: days/365
    vat_included: true
    indicative: true
    replaces: [unnumbered-list-2025-07]
    defaults: {aid: "no", blind: "no", use_changed: "no"}
    note: >-
      The document has no number and no issue date, and its tables are for 2026 only. Its prices
      include VAT and are rounded, and we bill them as printed. It gives the end prices, which add
      distribution and the regulated levies, for information only.
    conflicts:
      - {about: "The monthly fee is 1.79 in the supply prices, and 1.7850 inside the end prices."}
      - {about: "The fee for blind customers is 0.89 in the supply prices, 0.890 in VSD's end price and 0.8925 in the others."}
    attributes:
      - {name: breaker_a, unit: A, above: 0, about: The main breaker's amperes}
      - {name: phases, unit: phases, values: [1, 3], about: The main breaker's phases}
      - {name: distribution_rate, values: [D1, D2, D3, D4, D5, D6, D7, D8], about: The distributor's rate at the supply point}
      - {name: household, values: ["no", "yes"]}
      - {name: generates, values: ["no", "yes"], about: The supply point also generates electricity}
      - {name: use_changed, values: ["no", "yes"], about: "The customer's use changed, which allows an early change of tariff"}
    eligibility:
      - {requires: {household: "yes"}, place: part IV.1, about: The tariff is for households.}
      - {when: {use_changed: "no"}, keep_months: 12, place: part IV.12, about: A tariff is kept for 12 months unless the use changes.}
      - {tariffs: [DD1, DD2, DD1-total, DD2-total], when: {generates: "yes"}, requires: {distribution_rate: D3}, place: part I, about: A household that also generates has the distribution rate D3.}
      - {tariffs: [DD1-total, DD2-total, DD3-total, DD4-total, DD5-total, DD6-total], requires: {selected: "no"}, place: parts II and III, about: "An end price does not show its supply apart, so the cap for selected customers is not applied to it."}
      - {tariffs: [DD1-total], requires: {distribution_rate: D1}, place: parts II and III, about: "The end price is printed for the distribution rate D1."}
      - {tariffs: [DD2-total], requires: {distribution_rate: D2}, place: parts II and III, about: "The end price is printed for the distribution rate D2."}
      - {tariffs: [DD3-total], requires: {distribution_rate: D3}, place: parts II and III, about: "The end price is printed for the distribution rate D3."}
      - {tariffs: [DD4-total, DD5-total, DD6-total], when: {area: [VSD, ZSD]}, requires: {distribution_rate: D3}, place: parts II and III, about: "The end price in VSD and ZSD is printed for the distribution rate D3."}
      - {tariffs: [DD4-total], when: {area: SSD, blind: "yes"}, requires: {distribution_rate: D4}, place: parts II and III, about: "The end price in SSD is printed for the distribution rate D4 only, for blind customers."}
      - {tariffs: [DD5-total], when: {area: SSD}, requires: {distribution_rate: D5}, place: parts II and III, about: "The end price in SSD is printed for the distribution rate D5."}
      - {tariffs: [DD6-total], when: {area: SSD}, requires: {distribution_rate: D6}, place: parts II and III, about: "The end price in SSD is printed for the distribution rate D6."}
    tariffs:
      - {code: DD1, name: ŠTANDARD MINI, activity: supply}
      - {code: DD2, name: ŠTANDARD MAXI, activity: supply}
      - {code: DD3, name: AKU MINI, activity: supply}
      - {code: DD4, name: AKU MAXI, activity: supply}
      - {code: DD5, name: KOMPLET, activity: supply}
      - {code: DD6, name: EKO DOM, activity: supply}
      - {code: DD1-total, name: "ŠTANDARD MINI, end price", includes: [energetika-slovensko/DD1, urso/tss, urso/tps, government/nuclear-fund]}
      - {code: DD2-total, name: "ŠTANDARD MAXI, end price", includes: [energetika-slovensko/DD2, urso/tss, urso/tps, government/nuclear-fund]}
      - {code: DD3-total, name: "AKU MINI, end price", includes: [energetika-slovensko/DD3, urso/tss, urso/tps, government/nuclear-fund]}
      - {code: DD4-total, name: "AKU MAXI, end price", includes: [energetika-slovensko/DD4, urso/tss, urso/tps, government/nuclear-fund]}
      - {code: DD5-total, name: "KOMPLET, end price", includes: [energetika-slovensko/DD5, urso/tss, urso/tps, government/nuclear-fund]}
      - {code: DD6-total, name: "EKO DOM, end price", includes: [energetika-slovensko/DD6, urso/tss, urso/tps, government/nuclear-fund]}
    prices:
      - {tariff: DD1, component: monthly_fee, when: {blind: "no"}, price: 1.79, unit: EUR/month, place: "parts II and III, ŠTANDARD MINI"}
      - {tariff: DD1, component: energy, when: {aid: "no"}, price: 0.1353, unit: EUR/kWh, place: "part II, ŠTANDARD MINI"}
      - {tariff: DD1, component: energy, when: {aid: "yes"}, price: 0.0982, unit: EUR/kWh, place: "part III, ŠTANDARD MINI"}
      - {tariff: DD2, component: monthly_fee, when: {blind: "no"}, price: 1.79, unit: EUR/month, place: "parts II and III, ŠTANDARD MAXI"}
      - {tariff: DD2, component: monthly_fee, when: {blind: "yes"}, price: 0.89, unit: EUR/month, place: "parts II and III, ŠTANDARD MAXI nevidiaci"}
      - {tariff: DD2, component: energy, when: {aid: "no"}, price: 0.1467, unit: EUR/kWh, place: "part II, ŠTANDARD MAXI"}
      - {tariff: DD2, component: energy, when: {aid: "yes"}, price: 0.1096, unit: EUR/kWh, place: "part III, ŠTANDARD MAXI"}
      - {tariff: DD3, component: monthly_fee, when: {blind: "no"}, price: 1.79, unit: EUR/month, place: "parts II and III, AKU MINI"}
      - {tariff: DD3, component: energy, band: VT, when: {aid: "no"}, price: 0.1631, unit: EUR/kWh, place: "part II, AKU MINI"}
      - {tariff: DD3, component: energy, band: NT, when: {aid: "no"}, price: 0.1053, unit: EUR/kWh, place: "part II, AKU MINI"}
      - {tariff: DD3, component: energy, band: VT, when: {aid: "yes"}, price: 0.1259, unit: EUR/kWh, place: "part III, AKU MINI"}
      - {tariff: DD3, component: energy, band: NT, when: {aid: "yes"}, price: 0.0681, unit: EUR/kWh, place: "part III, AKU MINI"}
      - {tariff: DD4, component: monthly_fee, when: {blind: "no"}, price: 1.79, unit: EUR/month, place: "parts II and III, AKU MAXI"}
      - {tariff: DD4, component: monthly_fee, when: {blind: "yes"}, price: 0.89, unit: EUR/month, place: "parts II and III, AKU MAXI nevidiaci"}
      - {tariff: DD4, component: energy, band: VT, when: {aid: "no"}, price: 0.1716, unit: EUR/kWh, place: "part II, AKU MAXI"}
      - {tariff: DD4, component: energy, band: NT, when: {aid: "no"}, price: 0.1203, unit: EUR/kWh, place: "part II, AKU MAXI"}
      - {tariff: DD4, component: energy, band: VT, when: {aid: "yes"}, price: 0.1345, unit: EUR/kWh, place: "part III, AKU MAXI"}
      - {tariff: DD4, component: energy, band: NT, when: {aid: "yes"}, price: 0.0831, unit: EUR/kWh, place: "part III, AKU MAXI"}
      - {tariff: DD5, component: monthly_fee, when: {blind: "no"}, price: 1.79, unit: EUR/month, place: "parts II and III, KOMPLET"}
      - {tariff: DD5, component: energy, band: VT, when: {aid: "no"}, price: 0.1824, unit: EUR/kWh, place: "part II, KOMPLET"}
      - {tariff: DD5, component: energy, band: NT, when: {aid: "no"}, price: 0.1277, unit: EUR/kWh, place: "part II, KOMPLET"}
      - {tariff: DD5, component: energy, band: VT, when: {aid: "yes"}, price: 0.1453, unit: EUR/kWh, place: "part III, KOMPLET"}
      - {tariff: DD5, component: energy, band: NT, when: {aid: "yes"}, price: 0.0904, unit: EUR/kWh, place: "part III, KOMPLET"}
      - {tariff: DD6, component: monthly_fee, when: {blind: "no"}, price: 1.79, unit: EUR/month, place: "parts II and III, EKO DOM"}
      - {tariff: DD6, component: energy, band: VT, when: {aid: "no"}, price: 0.1824, unit: EUR/kWh, place: "part II, EKO DOM"}
      - {tariff: DD6, component: energy, band: NT, when: {aid: "no"}, price: 0.1277, unit: EUR/kWh, place: "part II, EKO DOM"}
      - {tariff: DD6, component: energy, band: VT, when: {aid: "yes"}, price: 0.1453, unit: EUR/kWh, place: "part III, EKO DOM"}
      - {tariff: DD6, component: energy, band: NT, when: {aid: "yes"}, price: 0.0904, unit: EUR/kWh, place: "part III, EKO DOM"}

      - {tariff: DD1-total, component: monthly_fee, when: {area: VSD, blind: "no"}, price: 3.3320, unit: EUR/month, place: "parts II and III, VSD, end price"}
      - {tariff: DD1-total, component: monthly_fee, when: {area: SSD, blind: "no"}, price: 3.3915, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD1-total, component: monthly_fee, when: {area: ZSD, blind: "no"}, price: 3.3565, unit: EUR/month, place: "parts II and III, ZSD, end price"}
      - {tariff: DD1-total, component: energy, when: {area: VSD, aid: "no"}, price: 0.2361, unit: EUR/kWh, place: "part II, VSD, end price"}
      - {tariff: DD1-total, component: energy, when: {area: VSD, aid: "yes"}, price: 0.1990, unit: EUR/kWh, place: "part III, VSD, end price"}
      - {tariff: DD1-total, component: energy, when: {area: SSD, aid: "no"}, price: 0.2332, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD1-total, component: energy, when: {area: SSD, aid: "yes"}, price: 0.1960, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD1-total, component: energy, when: {area: ZSD, aid: "no"}, price: 0.2253, unit: EUR/kWh, place: "part II, ZSD, end price"}
      - {tariff: DD1-total, component: energy, when: {area: ZSD, aid: "yes"}, price: 0.1882, unit: EUR/kWh, place: "part III, ZSD, end price"}

      - {tariff: DD2-total, component: monthly_fee, when: {area: VSD, blind: "no"}, price: 7.5221, unit: EUR/month, place: "parts II and III, VSD, end price"}
      - {tariff: DD2-total, component: monthly_fee, when: {area: VSD, blind: "yes"}, price: 3.3898, unit: EUR/month, place: "parts II and III, VSD, end price"}
      - {tariff: DD2-total, component: monthly_fee, when: {area: SSD, blind: "no"}, price: 9.5914, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD2-total, component: monthly_fee, when: {area: SSD, blind: "yes"}, price: 8.6989, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD2-total, component: monthly_fee, when: {area: ZSD, blind: "no"}, price: 7.236, unit: EUR/month, place: "parts II and III, ZSD, end price"}
      - {tariff: DD2-total, component: monthly_fee, when: {area: ZSD, blind: "yes"}, price: 6.3435, unit: EUR/month, place: "parts II and III, ZSD, end price"}
      - {tariff: DD2-total, component: energy, when: {area: VSD, aid: "no"}, price: 0.2150, unit: EUR/kWh, place: "part II, VSD, end price"}
      - {tariff: DD2-total, component: energy, when: {area: VSD, aid: "yes"}, price: 0.1779, unit: EUR/kWh, place: "part III, VSD, end price"}
      - {tariff: DD2-total, component: energy, when: {area: SSD, aid: "no"}, price: 0.2062, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD2-total, component: energy, when: {area: SSD, aid: "yes"}, price: 0.1691, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD2-total, component: energy, when: {area: ZSD, aid: "no"}, price: 0.2060, unit: EUR/kWh, place: "part II, ZSD, end price"}
      - {tariff: DD2-total, component: energy, when: {area: ZSD, aid: "yes"}, price: 0.1688, unit: EUR/kWh, place: "part III, ZSD, end price"}

      - {tariff: DD3-total, component: monthly_fee, when: {area: VSD, blind: "no"}, price: 1.7850, unit: EUR/month, place: "parts II and III, VSD, end price"}
      - {tariff: DD3-total, component: monthly_fee, when: {area: SSD, blind: "no"}, to: 2026-06-30, price: 15.2320, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD3-total, component: monthly_fee, when: {area: SSD, blind: "no"}, from: 2026-07-01, price: 1.7850, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD3-total, component: monthly_fee, when: {area: ZSD, blind: "no"}, price: 1.7850, unit: EUR/month, place: "parts II and III, ZSD, end price"}
      - {tariff: DD3-total, component: breaker_fee, when: {area: VSD, blind: "no"}, optional: true, price: 0.3515, unit: EUR/month, rule: &amperes {count: {of: breaker_a, unit: A}}, place: "parts II and III, VSD, end price"}
      - {tariff: DD3-total, component: breaker_fee, when: {area: SSD, blind: "no"}, from: 2026-07-01, optional: true, price: 0.1485, unit: EUR/month, rule: &amperes_by_phases {count: {of: breaker_a, times: phases, unit: A}}, place: "parts II and III, SSD, end price"}
      - {tariff: DD3-total, component: breaker_fee, when: {area: ZSD, blind: "no"}, optional: true, price: 0.1492, unit: EUR/month, rule: *amperes_by_phases, place: "parts II and III, ZSD, end price"}
      - {tariff: DD3-total, component: energy, band: VT, when: {area: VSD, aid: "no"}, price: 0.2142, unit: EUR/kWh, place: "part II, VSD, end price"}
      - {tariff: DD3-total, component: energy, band: NT, when: {area: VSD, aid: "no"}, price: 0.1564, unit: EUR/kWh, place: "part II, VSD, end price"}
      - {tariff: DD3-total, component: energy, band: VT, when: {area: VSD, aid: "yes"}, price: 0.1769, unit: EUR/kWh, place: "part III, VSD, end price"}
      - {tariff: DD3-total, component: energy, band: NT, when: {area: VSD, aid: "yes"}, price: 0.1191, unit: EUR/kWh, place: "part III, VSD, end price"}
      - {tariff: DD3-total, component: energy, band: VT, when: {area: SSD, aid: "no"}, to: 2026-06-30, price: 0.2128, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD3-total, component: energy, band: NT, when: {area: SSD, aid: "no"}, to: 2026-06-30, price: 0.1509, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD3-total, component: energy, band: VT, when: {area: SSD, aid: "no"}, from: 2026-07-01, price: 0.2191, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD3-total, component: energy, band: NT, when: {area: SSD, aid: "no"}, from: 2026-07-01, price: 0.1612, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD3-total, component: energy, band: VT, when: {area: SSD, aid: "yes"}, to: 2026-06-30, price: 0.1756, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD3-total, component: energy, band: NT, when: {area: SSD, aid: "yes"}, to: 2026-06-30, price: 0.1137, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD3-total, component: energy, band: VT, when: {area: SSD, aid: "yes"}, from: 2026-07-01, price: 0.1818, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD3-total, component: energy, band: NT, when: {area: SSD, aid: "yes"}, from: 2026-07-01, price: 0.1240, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD3-total, component: energy, band: VT, when: {area: ZSD, aid: "no"}, price: 0.2105, unit: EUR/kWh, place: "part II, ZSD, end price"}
      - {tariff: DD3-total, component: energy, band: NT, when: {area: ZSD, aid: "no"}, price: 0.1526, unit: EUR/kWh, place: "part II, ZSD, end price"}
      - {tariff: DD3-total, component: energy, band: VT, when: {area: ZSD, aid: "yes"}, price: 0.1732, unit: EUR/kWh, place: "part III, ZSD, end price"}
      - {tariff: DD3-total, component: energy, band: NT, when: {area: ZSD, aid: "yes"}, price: 0.1154, unit: EUR/kWh, place: "part III, ZSD, end price"}

      - {tariff: DD4-total, component: monthly_fee, when: {area: VSD, blind: "no"}, price: 1.7850, unit: EUR/month, place: "parts II and III, VSD, end price"}
      - {tariff: DD4-total, component: monthly_fee, when: {area: VSD, blind: "yes"}, price: 0.890, unit: EUR/month, place: "parts II and III, VSD, end price"}
      - {tariff: DD4-total, component: monthly_fee, when: {area: SSD, blind: "no", distribution_rate: D4}, to: 2026-06-30, price: 10.0198, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD4-total, component: monthly_fee, when: {area: SSD, blind: "no", distribution_rate: D4}, from: 2026-07-01, price: 1.7850, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD4-total, component: monthly_fee, when: {area: SSD, blind: "yes"}, to: 2026-06-30, price: 9.1273, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD4-total, component: monthly_fee, when: {area: SSD, blind: "yes"}, from: 2026-07-01, price: 0.8925, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD4-total, component: monthly_fee, when: {area: SSD, blind: "no", distribution_rate: D8}, price: 1.7850, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD4-total, component: monthly_fee, when: {area: ZSD, blind: "no"}, price: 1.7850, unit: EUR/month, place: "parts II and III, ZSD, end price"}
      - {tariff: DD4-total, component: monthly_fee, when: {area: ZSD, blind: "yes"}, price: 0.8925, unit: EUR/month, place: "parts II and III, ZSD, end price"}
      - {tariff: DD4-total, component: breaker_fee, when: {area: VSD, blind: "no"}, optional: true, price: 0.3515, unit: EUR/month, rule: *amperes, place: "parts II and III, VSD, end price"}
      - {tariff: DD4-total, component: breaker_fee, when: {area: VSD, blind: "yes"}, optional: true, price: 0.1965, unit: EUR/month, rule: *amperes, place: "parts II and III, VSD, end price"}
      - {tariff: DD4-total, component: breaker_fee, when: {area: SSD, blind: "no", distribution_rate: D4}, from: 2026-07-01, optional: true, price: 0.1485, unit: EUR/month, rule: *amperes_by_phases, place: "parts II and III, SSD, end price"}
      - {tariff: DD4-total, component: breaker_fee, when: {area: SSD, blind: "yes"}, from: 2026-07-01, optional: true, price: 0.1485, unit: EUR/month, rule: *amperes_by_phases, place: "parts II and III, SSD, end price"}
      - {tariff: DD4-total, component: breaker_fee, when: {area: SSD, blind: "no", distribution_rate: D8}, optional: true, price: 0.1485, unit: EUR/month, rule: *amperes_by_phases, place: "parts II and III, SSD, end price"}
      - {tariff: DD4-total, component: breaker_fee, when: {area: ZSD, blind: "no"}, optional: true, price: 0.1492, unit: EUR/month, rule: *amperes_by_phases, place: "parts II and III, ZSD, end price"}
      - {tariff: DD4-total, component: breaker_fee, when: {area: ZSD, blind: "yes"}, optional: true, price: 0.1492, unit: EUR/month, rule: *amperes_by_phases, place: "parts II and III, ZSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: VSD, aid: "no"}, price: 0.2226, unit: EUR/kWh, place: "part II, VSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: VSD, aid: "no"}, price: 0.1713, unit: EUR/kWh, place: "part II, VSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: VSD, aid: "yes"}, price: 0.1855, unit: EUR/kWh, place: "part III, VSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: VSD, aid: "yes"}, price: 0.1341, unit: EUR/kWh, place: "part III, VSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: SSD, aid: "no", blind: "no", distribution_rate: D4}, to: 2026-06-30, price: 0.2438, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: SSD, aid: "no", blind: "no", distribution_rate: D4}, to: 2026-06-30, price: 0.1719, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: SSD, aid: "no", blind: "no", distribution_rate: D4}, from: 2026-07-01, price: 0.2275, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: SSD, aid: "no", blind: "no", distribution_rate: D4}, from: 2026-07-01, price: 0.1762, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: SSD, aid: "no", blind: "yes"}, to: 2026-06-30, price: 0.2438, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: SSD, aid: "no", blind: "yes"}, to: 2026-06-30, price: 0.1719, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: SSD, aid: "no", blind: "yes"}, from: 2026-07-01, price: 0.2275, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: SSD, aid: "no", blind: "yes"}, from: 2026-07-01, price: 0.1762, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: SSD, aid: "no", blind: "no", distribution_rate: D8}, price: 0.2275, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: SSD, aid: "no", blind: "no", distribution_rate: D8}, price: 0.1762, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: SSD, aid: "yes", blind: "no", distribution_rate: D4}, to: 2026-06-30, price: 0.2067, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: SSD, aid: "yes", blind: "no", distribution_rate: D4}, to: 2026-06-30, price: 0.1346, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: SSD, aid: "yes", blind: "no", distribution_rate: D4}, from: 2026-07-01, price: 0.1904, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: SSD, aid: "yes", blind: "no", distribution_rate: D4}, from: 2026-07-01, price: 0.1390, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: SSD, aid: "yes", blind: "yes"}, to: 2026-06-30, price: 0.2067, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: SSD, aid: "yes", blind: "yes"}, to: 2026-06-30, price: 0.1346, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: SSD, aid: "yes", blind: "yes"}, from: 2026-07-01, price: 0.1904, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: SSD, aid: "yes", blind: "yes"}, from: 2026-07-01, price: 0.1390, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: SSD, aid: "yes", blind: "no", distribution_rate: D8}, price: 0.1904, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: SSD, aid: "yes", blind: "no", distribution_rate: D8}, price: 0.1390, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: ZSD, aid: "no"}, price: 0.2189, unit: EUR/kWh, place: "part II, ZSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: ZSD, aid: "no"}, price: 0.1676, unit: EUR/kWh, place: "part II, ZSD, end price"}
      - {tariff: DD4-total, component: energy, band: VT, when: {area: ZSD, aid: "yes"}, price: 0.1818, unit: EUR/kWh, place: "part III, ZSD, end price"}
      - {tariff: DD4-total, component: energy, band: NT, when: {area: ZSD, aid: "yes"}, price: 0.1304, unit: EUR/kWh, place: "part III, ZSD, end price"}

      - {tariff: DD5-total, component: monthly_fee, when: {area: VSD, blind: "no"}, price: 1.7850, unit: EUR/month, place: "parts II and III, VSD, end price"}
      - {tariff: DD5-total, component: monthly_fee, when: {area: SSD, blind: "no"}, price: 1.7850, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD5-total, component: monthly_fee, when: {area: ZSD, blind: "no"}, price: 1.7850, unit: EUR/month, place: "parts II and III, ZSD, end price"}
      - {tariff: DD5-total, component: breaker_fee, when: {area: VSD, blind: "no"}, optional: true, price: 0.3515, unit: EUR/month, rule: *amperes, place: "parts II and III, VSD, end price"}
      - {tariff: DD5-total, component: breaker_fee, when: {area: SSD, blind: "no"}, optional: true, price: 0.1485, unit: EUR/month, rule: *amperes_by_phases, place: "parts II and III, SSD, end price"}
      - {tariff: DD5-total, component: breaker_fee, when: {area: ZSD, blind: "no"}, optional: true, price: 0.1492, unit: EUR/month, rule: *amperes_by_phases, place: "parts II and III, ZSD, end price"}
      - {tariff: DD5-total, component: energy, band: VT, when: {area: VSD, aid: "no"}, price: 0.2335, unit: EUR/kWh, place: "part II, VSD, end price"}
      - {tariff: DD5-total, component: energy, band: NT, when: {area: VSD, aid: "no"}, price: 0.1787, unit: EUR/kWh, place: "part II, VSD, end price"}
      - {tariff: DD5-total, component: energy, band: VT, when: {area: VSD, aid: "yes"}, price: 0.1963, unit: EUR/kWh, place: "part III, VSD, end price"}
      - {tariff: DD5-total, component: energy, band: NT, when: {area: VSD, aid: "yes"}, price: 0.1415, unit: EUR/kWh, place: "part III, VSD, end price"}
      - {tariff: DD5-total, component: energy, band: VT, when: {area: SSD, aid: "no"}, price: 0.2295, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD5-total, component: energy, band: NT, when: {area: SSD, aid: "no"}, price: 0.1748, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD5-total, component: energy, band: VT, when: {area: SSD, aid: "yes"}, price: 0.1924, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD5-total, component: energy, band: NT, when: {area: SSD, aid: "yes"}, price: 0.1375, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD5-total, component: energy, band: VT, when: {area: ZSD, aid: "no"}, price: 0.2297, unit: EUR/kWh, place: "part II, ZSD, end price"}
      - {tariff: DD5-total, component: energy, band: NT, when: {area: ZSD, aid: "no"}, price: 0.1750, unit: EUR/kWh, place: "part II, ZSD, end price"}
      - {tariff: DD5-total, component: energy, band: VT, when: {area: ZSD, aid: "yes"}, price: 0.1926, unit: EUR/kWh, place: "part III, ZSD, end price"}
      - {tariff: DD5-total, component: energy, band: NT, when: {area: ZSD, aid: "yes"}, price: 0.1377, unit: EUR/kWh, place: "part III, ZSD, end price"}

      - {tariff: DD6-total, component: monthly_fee, when: {area: VSD, blind: "no"}, price: 1.7850, unit: EUR/month, place: "parts II and III, VSD, end price"}
      - {tariff: DD6-total, component: monthly_fee, when: {area: SSD, blind: "no"}, price: 1.7850, unit: EUR/month, place: "parts II and III, SSD, end price"}
      - {tariff: DD6-total, component: breaker_fee, when: {area: VSD, blind: "no"}, optional: true, price: 0.3515, unit: EUR/month, rule: *amperes, place: "parts II and III, VSD, end price"}
      - {tariff: DD6-total, component: breaker_fee, when: {area: SSD, blind: "no"}, optional: true, price: 0.1485, unit: EUR/month, rule: *amperes_by_phases, place: "parts II and III, SSD, end price"}
      - {tariff: DD6-total, component: energy, band: VT, when: {area: VSD, aid: "no"}, price: 0.2335, unit: EUR/kWh, place: "part II, VSD, end price"}
      - {tariff: DD6-total, component: energy, band: NT, when: {area: VSD, aid: "no"}, price: 0.1787, unit: EUR/kWh, place: "part II, VSD, end price"}
      - {tariff: DD6-total, component: energy, band: VT, when: {area: VSD, aid: "yes"}, price: 0.1963, unit: EUR/kWh, place: "part III, VSD, end price"}
      - {tariff: DD6-total, component: energy, band: NT, when: {area: VSD, aid: "yes"}, price: 0.1415, unit: EUR/kWh, place: "part III, VSD, end price"}
      - {tariff: DD6-total, component: energy, band: VT, when: {area: SSD, aid: "no"}, price: 0.2295, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD6-total, component: energy, band: NT, when: {area: SSD, aid: "no"}, price: 0.1748, unit: EUR/kWh, place: "part II, SSD, end price"}
      - {tariff: DD6-total, component: energy, band: VT, when: {area: SSD, aid: "yes"}, price: 0.1924, unit: EUR/kWh, place: "part III, SSD, end price"}
      - {tariff: DD6-total, component: energy, band: NT, when: {area: SSD, aid: "yes"}, price: 0.1375, unit: EUR/kWh, place: "part III, SSD, end price"}
