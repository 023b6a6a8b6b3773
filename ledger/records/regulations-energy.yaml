# The government's caps on electricity and gas. Transcribed by a language model from the first wording
# of each regulation; see docs/reference/records.md. `issued` is the day of promulgation.
acts:
  - kind: cap
    party: government
    number: 465/2022
    title: Supply prices for selected customers, and levies and losses, for 2023
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2022/465/
    issued: 2022-12-20
    from: 2023-01-01
    to: 2023-12-31
    stands_alone: true
    note: The TSS approved for 2023 is not on record, so the cap on it is billed alone.
    defaults: {selected: "no"}
    attributes:
      - &is_household {name: household, values: ["no", "yes"]}
      - &is_selected {name: selected, values: ["no", "yes"], about: "A care home, social or state-supported rental housing, or a shared boiler room"}
      - &volume {name: annual_kwh, unit: kWh, about: "The volume in the year before, of a customer that is no household; 0 for a new supply point"}
    prices:
      - {tariff: "*/electricity-supply", component: energy, when: &selected {selected: "yes"}, price: 1.043084, unit: multiple, place: § 1(2), relative: &small_business_price {by: times, unit: EUR/MWh, on: 2022-12-31, tariffs: [DMP1, DMP2, DMP3, DMP4, DMP5, DMP6, DMP7, DMP8, DMP9, DMP10, DMP11, DMP12]}}
      - {tariff: "*/electricity-supply", component: monthly_fee, when: *selected, price: 1.50, unit: EUR/month, place: § 1(3)}
      - {tariff: "*/gas-supply", component: energy, when: *selected, price: 1.15, unit: multiple, place: § 2(2), relative: &household_list {by: times, unit: EUR/MWh, on: 2022-12-31, of: charged, tariffs: [D1, D2, D3, D4, D5, D6, D7, D8]}}
      - {tariff: "*/gas-supply", component: monthly_fee, when: *selected, price: 1.50, unit: EUR/month, place: § 2(3)}
      - {tariff: "*/electricity-distribution", component: losses, when: &household {household: "yes"}, price: 1, unit: multiple, place: § 3(1), relative: &losses_then {by: times, unit: EUR/MWh, on: 2022-12-20}}
      - {tariff: "*/electricity-distribution", component: losses, when: &selected_business {household: "no", selected: "yes"}, price: 1, unit: multiple, place: § 3(1), relative: *losses_then}
      - {tariff: urso/tss, component: tss, when: *household, price: 6.2976, unit: EUR/MWh, place: § 4(1)}
      - {tariff: urso/tss, component: tss, when: *selected_business, price: 6.2976, unit: EUR/MWh, place: § 4(1)}
      - {tariff: urso/tps, component: tps, when: *household, price: 15.9000, unit: EUR/MWh, place: § 5(1)}
      - {tariff: urso/tps, component: tps, when: &selected_to_1_gwh {household: "no", selected: "yes", annual_kwh: {up_to: 1000000}}, price: 15.9000, unit: EUR/MWh, place: § 5(1)}
      - {tariff: urso/tps, component: tps, when: &selected_to_100_gwh {household: "no", selected: "yes", annual_kwh: {above: 1000000, up_to: 100000000}}, price: 11.9000, unit: EUR/MWh, place: § 5(1)}
  - kind: amendment
    party: government
    number: 16/2023
    title: A reference price for suppliers that had none in 2022
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/16/
    issued: 2023-01-13
    amends: 465/2022
    from: 2023-01-13
    changes_no_price: true
    note: >-
      Such a supplier takes the cap of the supplier of last resort, by naming that one's tariff as its
      reference tariff. The text does not say whether this holds for 1 to 12 January, and we take it to.
  - kind: amendment
    party: government
    number: 37/2023
    title: Changes to the compensation of suppliers
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/37/
    issued: 2023-02-03
    amends: 465/2022
    from: 2023-02-03
    changes_no_price: true
  - kind: amendment
    party: government
    number: 139/2023
    title: The capped levies and losses for all customers
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/139/
    issued: 2023-04-26
    amends: 465/2022
    from: 2023-05-01
    note: It speaks of the whole of 2023, but took effect on 1 May. Later regulations treat the first four months as not covered by it.
    withdraws: &for_some_customers
      - {tariff: "*/electricity-distribution", component: losses, when: *household}
      - {tariff: "*/electricity-distribution", component: losses, when: *selected_business}
      - {tariff: urso/tss, component: tss, when: *household}
      - {tariff: urso/tss, component: tss, when: *selected_business}
      - {tariff: urso/tps, component: tps, when: *selected_to_1_gwh}
      - {tariff: urso/tps, component: tps, when: *selected_to_100_gwh}
    prices:
      - {tariff: "*/electricity-distribution", component: losses, price: 1, unit: multiple, place: § 3(1), relative: &level_of_2022 {by: times, unit: EUR/MWh, since: 2022-01-01, on: 2022-12-31}}
      - {tariff: urso/tss, component: tss, price: 6.2976, unit: EUR/MWh, place: § 4(1)}
      - {tariff: urso/tps, component: tps, when: *household, price: 15.9000, unit: EUR/MWh, place: § 5(1)}
      - {tariff: urso/tps, component: tps, when: &to_1_gwh {household: "no", annual_kwh: {up_to: 1000000}}, price: 15.9000, unit: EUR/MWh, place: § 5(1)}
      - {tariff: urso/tps, component: tps, when: &to_100_gwh {household: "no", annual_kwh: {above: 1000000, up_to: 100000000}}, price: 11.9000, unit: EUR/MWh, place: § 5(2)}
      - {tariff: urso/tps, component: tps, when: &above_100_gwh {household: "no", annual_kwh: {above: 100000000}}, price: 1.1870, unit: EUR/MWh, place: § 5(3)}
  - kind: amendment
    party: government
    number: 225/2023
    title: Changes to the compensation of suppliers
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/225/
    issued: 2023-06-20
    amends: 465/2022
    from: 2023-07-01
    changes_no_price: true
  - kind: amendment
    party: government
    number: 348/2023
    title: Credit notes for January to April
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/348/
    issued: 2023-08-26
    amends: 465/2022
    from: 2023-09-01
    changes_no_price: true
    note: >-
      It left the tariffs as they were, and ordered credit notes for the difference. 361/2023 deleted
      that order after two weeks, and changed the tariffs themselves.
  - kind: amendment
    party: government
    number: 361/2023
    title: The capped levies and losses for all customers, back to 1 January
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/361/
    issued: 2023-09-15
    amends: 465/2022
    from: 2023-01-01
    to: 2023-04-30
    note: >-
      It spares a supplier who had already credited the customer under 348/2023 and claimed
      compensation. Import such a credit note, and the difference is not credited again.
    withdraws: *for_some_customers
    prices:
      - {tariff: "*/electricity-distribution", component: losses, price: 1, unit: multiple, evidence: quoted, place: "§ 5b(1), by 139/2023", relative: *level_of_2022}
      - {tariff: urso/tss, component: tss, price: 6.2976, unit: EUR/MWh, evidence: quoted, place: "§ 5b(1), by 139/2023"}
      - {tariff: urso/tps, component: tps, when: *household, price: 15.9000, unit: EUR/MWh, evidence: quoted, place: "§ 5b(1), by 139/2023"}
      - {tariff: urso/tps, component: tps, when: *to_1_gwh, price: 15.9000, unit: EUR/MWh, evidence: quoted, place: "§ 5b(1), by 139/2023"}
      - {tariff: urso/tps, component: tps, when: *to_100_gwh, price: 11.9000, unit: EUR/MWh, evidence: quoted, place: "§ 5b(1), by 139/2023"}
      - {tariff: urso/tps, component: tps, when: *above_100_gwh, price: 1.1870, unit: EUR/MWh, evidence: quoted, place: "§ 5b(1), by 139/2023"}
  - kind: amendment
    party: government
    number: 404/2023
    title: Changes to the compensation of suppliers
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/404/
    issued: 2023-10-21
    amends: 465/2022
    from: 2023-10-21
    changes_no_price: true
  - kind: amendment
    party: government
    number: 457/2023
    title: A tenth of the TSS for a steady load, back to 1 October
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/457/
    issued: 2023-12-08
    amends: 465/2022
    from: 2023-10-01
    to: 2023-12-31
    defaults: {steady_load: "no"}
    attributes:
      - &is_steady {name: steady_load, values: ["no", "yes"], about: "Connected to the transmission system, with 6800 hours of use a year and a deviation of at most 0.025"}
    withdraws: [{tariff: urso/tss, component: tss}]
    prices:
      - {tariff: urso/tss, component: tss, when: {steady_load: "no"}, price: 6.2976, unit: EUR/MWh, evidence: quoted, place: "139/2023, § 4(1)"}
      - {tariff: urso/tss, component: tss, when: {steady_load: "yes"}, price: 0.62976, unit: EUR/MWh, place: § 5d}

  - kind: cap
    party: government
    number: 19/2023
    title: Gas prices for households, and supply prices for small customers, for 2023
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/19/
    issued: 2023-01-17
    from: 2023-01-01
    to: 2023-12-31
    defaults: &neither {selected: "no", small: "no"}
    attributes:
      - *is_household
      - *is_selected
      - &is_small {name: small, values: ["no", "yes"], about: "No household, and at most 30 MWh of electricity or 100 MWh of gas a year"}
    prices:
      - {tariff: "*/gas-supply", component: energy, when: &gas_household {household: "yes", selected: "no", small: "no"}, from: 2023-01-18, price: 1.15, unit: multiple, place: § 1(2), relative: &approved_in_2022 {by: times, unit: EUR/MWh, since: 2022-01-01, on: 2022-12-31}}
      - {tariff: "*/gas-supply", component: monthly_fee, when: *gas_household, from: 2023-01-18, price: 1.50, unit: EUR/month, place: § 1(3)}
      - {tariff: "*/electricity-supply", component: energy, when: &small {selected: "no", small: "yes"}, from: 2023-01-18, price: 199, unit: EUR/MWh, place: § 3(2), evidence: inferred, reason: &net "The text does not say whether the figure includes VAT. We read it as net, like the approved prices that it limits."}
      - {tariff: "*/gas-supply", component: energy, when: *small, from: 2023-01-18, price: 99, unit: EUR/MWh, place: § 5(2), evidence: inferred, reason: *net}
      - {tariff: "*/gas-supply", component: monthly_fee, when: *small, from: 2023-01-18, price: 1.50, unit: EUR/month, place: § 5(3)}
      # The same for the days before it took effect.
      - {tariff: "*/gas-supply", component: energy, when: *gas_household, to: 2023-01-17, price: 1.15, unit: multiple, place: § 1(2), relative: *approved_in_2022, evidence: inferred, reason: &early "It sets the price for 2023, but took effect only on 18 January."}
      - {tariff: "*/gas-supply", component: monthly_fee, when: *gas_household, to: 2023-01-17, price: 1.50, unit: EUR/month, place: § 1(3), evidence: inferred, reason: *early}
      - {tariff: "*/electricity-supply", component: energy, when: *small, to: 2023-01-17, price: 199, unit: EUR/MWh, place: § 3(2), evidence: inferred, reason: &early_and_net "It took effect only on 18 January, and does not say that the figure is net."}
      - {tariff: "*/gas-supply", component: energy, when: *small, to: 2023-01-17, price: 99, unit: EUR/MWh, place: § 5(2), evidence: inferred, reason: *early_and_net}
      - {tariff: "*/gas-supply", component: monthly_fee, when: *small, to: 2023-01-17, price: 1.50, unit: EUR/month, place: § 5(3), evidence: inferred, reason: *early}
  - kind: amendment
    party: government
    number: 226/2023
    title: Changes to the compensation of suppliers
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/226/
    issued: 2023-06-20
    amends: 19/2023
    from: 2023-07-01
    changes_no_price: true
  - kind: amendment
    party: government
    number: 362/2023
    title: Changes to the compensation of suppliers
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/362/
    issued: 2023-09-15
    amends: 19/2023
    from: 2023-10-01
    changes_no_price: true
  - kind: amendment
    party: government
    number: 405/2023
    title: Changes to the compensation of suppliers
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/405/
    issued: 2023-10-21
    amends: 19/2023
    from: 2023-10-21
    changes_no_price: true

  - kind: cap
    party: government
    number: 463/2023
    title: Gas prices for households, and supply prices for selected customers, for 2024
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/463/
    issued: 2023-12-12
    from: 2024-01-01
    to: 2024-12-31
    defaults: *neither
    attributes: [*is_household, *is_selected, *is_small]
    prices:
      - {tariff: "*/gas-supply", component: energy, when: *gas_household, price: 1.15, unit: multiple, evidence: quoted, place: "§ 1(2), by 19/2023", relative: *approved_in_2022}
      - {tariff: "*/gas-supply", component: monthly_fee, when: *gas_household, price: 1.50, unit: EUR/month, place: § 1(3)}
      - {tariff: "*/electricity-supply", component: energy, when: *selected, price: 1.043084, unit: multiple, evidence: quoted, place: "§ 3(2), by 465/2022", relative: *small_business_price}
      - {tariff: "*/electricity-supply", component: monthly_fee, when: *selected, price: 1.50, unit: EUR/month, place: § 3(3)}
      - {tariff: "*/gas-supply", component: energy, when: *selected, price: 1.15, unit: multiple, evidence: quoted, place: "§ 5(2), by 465/2022", relative: *household_list}
      - {tariff: "*/gas-supply", component: monthly_fee, when: *selected, price: 1.50, unit: EUR/month, place: § 5(3)}
  - kind: amendment
    party: government
    number: 385/2024
    title: Changes to the compensation of suppliers
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2024/385/
    issued: 2024-12-20
    amends: 463/2023
    from: 2025-01-01
    changes_no_price: true

  - kind: cap
    party: government
    number: 472/2023
    title: Network tariffs and levies for 2024
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2023/472/
    issued: 2023-12-13
    from: 2024-01-01
    to: 2024-12-31
    stands_alone: true
    note: >-
      The levies approved for 2024 are not on record, so their caps are billed alone. Its § 1(2) limits
      the sum of distribution and losses, and splits it so that each stays at its level of 2022.
    defaults: {steady_load: "no"}
    attributes: [*is_household, *volume, *is_steady]
    prices:
      - {tariff: "*/electricity-distribution", component: access, price: 1, unit: multiple, place: § 1(1), relative: {by: times, unit: EUR/month, since: 2022-01-01, on: 2022-12-31, all_components: true}}
      - {tariff: "*/electricity-distribution", component: distribution, price: 1, unit: multiple, place: § 1(2), relative: *level_of_2022}
      - {tariff: "*/electricity-distribution", component: losses, price: 1, unit: multiple, place: § 1(2), relative: *level_of_2022}
      - {tariff: urso/tss, component: tss, when: {household: "yes", steady_load: "no"}, price: 6.2976, unit: EUR/MWh, place: § 2(1)}
      - {tariff: urso/tss, component: tss, when: {household: "no", steady_load: "no", annual_kwh: {up_to: 100000000}}, price: 6.2976, unit: EUR/MWh, place: § 2(1)}
      - {tariff: urso/tss, component: tss, when: {household: "no", steady_load: "no", annual_kwh: {above: 100000000}}, price: 0.62976, unit: EUR/MWh, place: § 2(2)}
      - {tariff: urso/tss, component: tss, when: {steady_load: "yes"}, price: 0.62976, unit: EUR/MWh, place: § 2(3)}
      - {tariff: urso/tps, component: tps, when: *household, price: 15.9000, unit: EUR/MWh, place: § 3(1)}
      - {tariff: urso/tps, component: tps, when: *to_1_gwh, price: 15.9000, unit: EUR/MWh, place: § 3(1)}
      - {tariff: urso/tps, component: tps, when: *to_100_gwh, price: 11.9000, unit: EUR/MWh, place: § 3(2)}
      - {tariff: urso/tps, component: tps, when: *above_100_gwh, price: 1.1870, unit: EUR/MWh, place: § 3(3)}
      - {tariff: "*/electricity-transmission", component: access, price: 1, unit: multiple, place: § 4(1), relative: {by: times, unit: EUR/month, on: 2022-01-01, all_components: true}}
      - {tariff: "*/electricity-transmission", component: transmission, price: 1, unit: multiple, place: § 4(2), relative: {by: times, unit: EUR/MWh, on: 2022-01-01, summed_with: [losses], pro_rata: true}}
      - {tariff: "*/electricity-transmission", component: losses, price: 1, unit: multiple, place: § 4(2), relative: {by: times, unit: EUR/MWh, on: 2022-01-01, summed_with: [transmission], pro_rata: true}}
      - {tariff: "*/gas-distribution", component: distribution, price: 1, unit: multiple, place: § 5(1), relative: &level_of_2023 {by: times, since: 2023-01-01, on: 2023-12-31, all_components: true}}

  - kind: cap
    party: government
    number: 384/2024
    title: Gas prices for households, and supply prices for selected customers, for 2025
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2024/384/
    issued: 2024-12-20
    from: 2025-01-01
    to: 2025-12-31
    defaults: *neither
    attributes:
      - *is_household
      - *is_selected
      - *is_small
      - {name: distribution_group, unit: group, above: 0, about: The gas distributor's tariff group at the supply point}
    prices:
      - {tariff: "*/gas-supply", component: energy, when: *gas_household, price: 1.15, unit: multiple, evidence: quoted, place: "§ 1(2), by 19/2023", relative: *approved_in_2022}
      - {tariff: "*/gas-supply", component: monthly_fee, when: *gas_household, price: 1.50, unit: EUR/month, place: § 1(3)}
      - {tariff: "*/gas-supply", component: transport, when: {household: "yes", selected: "no", distribution_group: {up_to: 1}}, optional: true, price: 2.03, unit: EUR/MWh, place: § 1(4), evidence: inferred, reason: *net}
      - {tariff: "*/gas-supply", component: transport, when: {household: "yes", selected: "no", distribution_group: {above: 1}}, optional: true, price: 2.86, unit: EUR/MWh, place: § 1(4), evidence: inferred, reason: *net}
      - {tariff: "*/electricity-supply", component: energy, when: *selected, price: 1.043084, unit: multiple, evidence: quoted, place: "§ 3(2), by 465/2022", relative: *small_business_price}
      - {tariff: "*/electricity-supply", component: monthly_fee, when: *selected, price: 1.50, unit: EUR/month, place: § 3(3)}
      - {tariff: "*/gas-supply", component: energy, when: *selected, price: 1.15, unit: multiple, evidence: quoted, place: "§ 5(2), by 465/2022", relative: *household_list}
      - {tariff: "*/gas-supply", component: monthly_fee, when: *selected, price: 1.50, unit: EUR/month, place: § 5(3)}
      - {tariff: "*/gas-supply", component: transport, when: {selected: "yes", distribution_group: {up_to: 1}}, optional: true, price: 2.03, unit: EUR/MWh, place: § 5(4), evidence: inferred, reason: *net}
      - {tariff: "*/gas-supply", component: transport, when: {selected: "yes", distribution_group: {above: 1}}, optional: true, price: 2.86, unit: EUR/MWh, place: § 5(4), evidence: inferred, reason: *net}

  - kind: cap
    party: government
    number: 386/2024
    title: Gas distribution for households and selected customers, for 2025
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2024/386/
    issued: 2024-12-20
    from: 2025-01-01
    to: 2025-12-31
    defaults: {selected: "no"}
    attributes: [*is_household, *is_selected]
    prices:
      - {tariff: "*/gas-distribution", component: distribution, when: {household: "yes", selected: "no"}, price: 1, unit: multiple, evidence: quoted, place: "§ 1(1), by 472/2023", relative: *level_of_2023}
      - {tariff: "*/gas-distribution", component: distribution, when: *selected, price: 1, unit: multiple, evidence: quoted, place: "§ 1(1), by 472/2023", relative: *level_of_2023}

  - kind: cap
    party: government
    number: 359/2025
    title: Supply prices for selected customers, for 2026
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2025/359/
    issued: 2025-12-13
    from: 2026-01-01
    to: 2026-12-31
    note: >-
      Its § 1(2) also puts 72.70 EUR/MWh in place of the exchange price in the regulator's formula. We
      apply § 1(5), which says by how much each approved price falls.
    defaults: {selected: "no"}
    attributes:
      - *is_selected
      - {name: building, values: [housing, public-housing, care, other], about: "What is heated: flats; public flats with no targeted aid; a care home or a dormitory; or anything else"}
    prices:
      - {tariff: "*/electricity-supply", component: energy, when: *selected, price: 31.24, unit: EUR/MWh, place: § 1(5), relative: {by: minus}}
      - {tariff: "*/electricity-supply", component: monthly_fee, when: *selected, price: 1.50, unit: EUR/month, place: § 1(4)}
      - {tariff: "*/gas-supply", component: energy, when: *selected, price: 1.15, unit: multiple, place: § 3(2), relative: *household_list}
      - {tariff: "*/gas-supply", component: monthly_fee, when: *selected, price: 1.50, unit: EUR/month, place: § 3(3)}
      - {tariff: "*/heat-supply", component: energy, when: {building: care}, price: 20, unit: EUR/MWh, place: "§ 5(1), by 523/2022", relative: &heat_limit {by: plus, on: 2022-12-31, summed_with: [power], vat_included: true}, evidence: inferred, reason: &heat "The price of 2022 is taken with the VAT of 2022, which the text does not say. Unlike earlier years, it does not repeat the ceiling of 199 EUR/MWh, so we apply none."}
  - kind: amendment
    party: government
    number: 360/2025
    title: The household list as the reference for gas
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2025/360/
    issued: 2025-12-13
    amends: 359/2025
    from: 2026-01-01
    changes_no_price: true
    note: It was promulgated on the same day as 359/2025, whose record already has this wording.
  - kind: amendment
    party: government
    number: 3/2026
    title: The cap on heat for public housing, back to 1 January
    url: https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2026/3/
    issued: 2026-01-15
    amends: 359/2025
    from: 2026-01-01
    prices:
      - {tariff: "*/heat-supply", component: energy, when: {building: public-housing}, price: 20, unit: EUR/MWh, place: "§ 5(1), by 523/2022", relative: *heat_limit, evidence: inferred, reason: *heat}
