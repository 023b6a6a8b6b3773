# Transcribed by a language model from the published document; see docs/records.md.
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
    defaults: {aid: "no", blind: "no"}
    note: >-
      The document has no number and no issue date, and its tables are for 2026 only. Its prices
      include VAT and are rounded: the fee of 1.79 is 1.7850 elsewhere in it. We bill them as printed.
    tariffs:
      - {code: DD1, name: ŠTANDARD MINI}
      - {code: DD2, name: ŠTANDARD MAXI}
      - {code: DD3, name: AKU MINI}
      - {code: DD4, name: AKU MAXI}
      - {code: DD5, name: KOMPLET}
      - {code: DD6, name: EKO DOM}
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
