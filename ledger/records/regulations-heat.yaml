# The government's limits on the price of heat, up to 2025. That for 2026 is part of 359/2025.
# Transcribed by a language model from the first wording of each regulation; see docs/reference/records.md.
acts:
  - kind: cap
    party: government
    number: 464/2022
    title: A limit on the rise in the price of heat for housing
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2022/464/
    issued: 2022-12-20
    from: 2023-01-01
    attributes: &building
      - {name: building, values: [housing, public-housing, care, other], about: "What is heated: flats; public flats with no targeted aid; a care home or a dormitory; or anything else"}
    prices:
      - {tariff: "*/heat-supply", component: energy, when: &housing {building: [housing, public-housing]}, price: 1.15, unit: multiple, place: "§ 1(1), as a rise of 15 %", relative: {by: times, unit: EUR/MWh, on: 2022-12-31, summed_with: [power], at_most: 199, vat_included: true}}
  - kind: amendment
    party: government
    number: 523/2022
    title: A fixed rise in place of a percentage
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2022/523/
    issued: 2022-12-31
    amends: 464/2022
    from: 2023-01-01
    prices:
      - {tariff: "*/heat-supply", component: energy, when: *housing, price: 20, unit: EUR/MWh, place: § 1(1), relative: &limit {by: plus, on: 2022-12-31, summed_with: [power], at_most: 199, vat_included: true}}
  - kind: amendment
    party: government
    number: 458/2023
    title: The end of the limit with 2023
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/458/
    issued: 2023-12-08
    amends: 464/2022
    from: 2024-01-01
    withdraws:
      - {tariff: "*/heat-supply", component: energy, when: *housing}

  - kind: cap
    party: government
    number: 475/2023
    title: The price of heat for housing, care homes and dormitories, for 2024
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/475/
    issued: 2023-12-13
    from: 2024-01-01
    to: 2024-12-31
    attributes: *building
    prices:
      - {tariff: "*/heat-supply", component: energy, when: &selected {building: [housing, public-housing, care]}, price: 20, unit: EUR/MWh, evidence: quoted, place: "§ 1(1), by 523/2022", relative: *limit}
  - kind: amendment
    party: government
    number: 383/2024
    title: Changes to the compensation of suppliers
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2024/383/
    issued: 2024-12-20
    amends: 475/2023
    from: 2025-01-01
    changes_no_price: true

  - kind: cap
    party: government
    number: 382/2024
    title: The price of heat for housing, care homes and dormitories, for 2025
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2024/382/
    issued: 2024-12-20
    from: 2025-01-01
    to: 2025-12-31
    attributes: *building
    prices:
      - {tariff: "*/heat-supply", component: energy, when: *selected, price: 20, unit: EUR/MWh, place: "§ 1(1), by 523/2022", relative: *limit, evidence: inferred, reason: "VAT rose in 2025. The price of 2022 is taken with the VAT of 2022, which the text does not say."}
