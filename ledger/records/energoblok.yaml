# Transcribed by a language model from the published document; see docs/reference/records.md.
parties:
  - {id: energoblok, name: "ENERGOBLOK a.s."}
  - {id: spp-distribucia, name: "SPP - distribúcia, a.s."}
  - {id: okte, name: "OKTE, a.s."}

acts:
  # The list cites these by number alone.
  - {kind: decision, party: energoblok, number: 0261/2020/E, tariffs: [electricity]}
  - {kind: amendment, party: energoblok, number: 0274/2021/E, amends: 0261/2020/E}
  - {kind: decision, party: energoblok, number: 0002/2019/T, commodity: heat, tariffs: [heat]}
  - {kind: decision, party: energoblok, number: 0060/2017/P, commodity: gas, tariffs: [gas]}
  - {kind: amendment, party: energoblok, number: 0047/2021/P, amends: 0060/2017/P}
  - {kind: amendment, party: energoblok, number: 0075/2022/P, amends: 0060/2017/P}
  - {kind: decision, party: spp-distribucia, number: 0020/2017/P, commodity: gas}
  - {kind: amendment, party: spp-distribucia, number: 0089/201/2017/P, amends: 0020/2017/P, note: "The number is malformed, and stands as cited."}
  - {kind: amendment, party: spp-distribucia, number: 0044/2021/P, amends: 0020/2017/P}
  - {kind: amendment, party: spp-distribucia, number: 0072/2022/P, amends: 0020/2017/P}

  - kind: price_list
    party: energoblok
    number: unnumbered-list-2022
    title: Energy, water and services, 2022
    from: 2022-03-01
    to: 2022-12-31
    proration: months
    under: [0261/2020/E, 0002/2019/T, 0060/2017/P]
    defaults: {household: "no"}
    note: >-
      The document has no number and no issue date. It does not mention VAT, and we read it as net.
      It sets no price for small businesses, and no fixed fee for water.
    conflicts:
      - {from: 2022-01-01, to: 2022-02-28, about: "Its title makes it valid from 2022-03-01, and its last line from 2022-01-01."}
      - {about: "It cites a decision as 0089/201/2017/P, which is not a well-formed number."}
      - {about: "It is the list for 2022, but its clause on small gas customers speaks of 2021."}
    tariffs:
      - code: electricity
        includes: [urso/tss, urso/tps, government/nuclear-fund, slovakia/electricity-excise]
      - code: gas
        commodity: gas
        includes: [slovakia/gas-excise]
        conversion: {factor: conversion_factor, calorific_value: spp-distribucia/calorific-value}
      - {code: heat, commodity: heat}
      - {code: water, commodity: water}
    attributes:
      - {name: annual_kwh, unit: kWh, about: The yearly volume that places the supply point in its TPS group}
      - {name: quarter_kwh, unit: kWh, above: 0, about: The electricity contracted for the quarter}
      - {name: conversion_factor, unit: m3 per metered m3, above: 0, about: Corrects the metered gas for pressure and temperature}
      - {name: entry_share, unit: parts of 1, up_to: 1, about: "The share of the network's 11,000 m3/day, by the ordered yearly volume"}
      - {name: entry_overrun_rate, unit: EUR per m3/day a year, about: "The entry point's yearly capacity rate, which the list does not print"}
      - {name: capacity_m3, unit: m3/day, above: 0, about: The contracted daily capacity in groups 9 and 10}
      - {name: group_1_max_kwh, unit: kWh, above: 0, about: &bound "The group's upper bound for the contract's length"}
      - {name: group_2_max_kwh, unit: kWh, above: 0, about: *bound}
      - {name: group_3_max_kwh, unit: kWh, above: 0, about: *bound}
      - {name: group_4_max_kwh, unit: kWh, above: 0, about: *bound}
      - {name: group_5_max_kwh, unit: kWh, above: 0, about: *bound}
      - {name: group_6_max_kwh, unit: kWh, above: 0, about: *bound}
      - {name: group_7_max_kwh, unit: kWh, above: 0, about: *bound}
      - {name: group_8_max_kwh, unit: kWh, above: 0, about: *bound}
      - {name: ordered_kwh, unit: kWh, about: The heat ordered for the year}
    prices:
      - {tariff: electricity, component: energy, price: 0.007, unit: EUR/kWh, rule: {plus: okte/day-ahead}, place: "part 1, price of the energy"}
      - {tariff: electricity, component: tss, price: 0.0062976, unit: EUR/kWh, place: "part 1, OKTE services"}
      - {tariff: electricity, component: tps, when: {annual_kwh: {up_to: 1000000}}, price: 0.015900, unit: EUR/kWh, place: "part 1, OKTE services"}
      - {tariff: electricity, component: tps, when: {annual_kwh: {above: 1000000}}, price: 0.011900, unit: EUR/kWh, place: "part 1, OKTE services"}
      - {tariff: electricity, component: distribution, price: 0.0768199, unit: EUR/kWh, place: "part 1, distribution"}
      - {tariff: electricity, component: losses, price: 0.0053194, unit: EUR/kWh, place: "part 1, distribution"}
      - {tariff: electricity, component: nuclear_fund, price: 3.27, unit: EUR/MWh, place: "part 1, levy"}
      - {tariff: electricity, component: excise, when: {household: "no"}, price: 1.32, unit: EUR/MWh, place: "part 1, excise"}
      - {tariff: electricity, component: excise, when: {household: "yes"}, price: 0, unit: EUR/MWh, evidence: quoted, place: &exempt "Act 609/2007, which exempts households"}
      - tariff: electricity
        component: shortfall
        price: 0.03
        unit: EUR/kWh
        place: part 1, first point on the contracted quantity
        rule:
          period: quarter
          only_if: {of: kwh, below: [0.9, quarter_kwh]}
          count: {of: kwh, below: quarter_kwh}
      - tariff: electricity
        component: excess
        price: 0.01
        unit: EUR/kWh
        place: part 1, second point on the contracted quantity
        evidence: inferred
        reason: The sentence does not say which kWh are in excess. We take all above the contract, as for the shortfall.
        rule:
          period: quarter
          only_if: {of: kwh, above: [1.15, quarter_kwh]}
          count: {of: kwh, above: quarter_kwh}
      - {tariff: electricity, component: disconnection_order, price: 10, unit: EUR, place: "part 1, closing notice"}
      - {tariff: electricity, component: reconnection, price: 30, unit: EUR, place: "part 1, closing notice"}

      - {tariff: gas, component: energy, price: 0.02120, unit: EUR/kWh, place: "part 2, commodity"}
      - {tariff: gas, component: excise, when: {household: "no"}, price: 1.32, unit: EUR/MWh, place: "part 2, excise"}
      - {tariff: gas, component: excise, when: {household: "yes"}, price: 0, unit: EUR/MWh, evidence: quoted, place: *exempt}
      - {tariff: gas, component: entry_capacity, price: 1.328, unit: EUR/year, rule: {count: {of: entry_share, times: 11000, unit: m3/day}}, place: "part 2, entry point"}
      - {tariff: gas, component: monthly_fee, when: {group: 1}, price: 1.78, unit: EUR/month, place: "part 2, table of groups"}
      - {tariff: gas, component: monthly_fee, when: {group: 2}, price: 4.76, unit: EUR/month, place: "part 2, table of groups"}
      - {tariff: gas, component: monthly_fee, when: {group: 3}, price: 7.64, unit: EUR/month, place: "part 2, table of groups"}
      - {tariff: gas, component: monthly_fee, when: {group: 4}, price: 12.36, unit: EUR/month, place: "part 2, table of groups"}
      - {tariff: gas, component: monthly_fee, when: {group: 5}, price: 41.45, unit: EUR/month, place: "part 2, table of groups"}
      - {tariff: gas, component: monthly_fee, when: {group: 6}, price: 50.78, unit: EUR/month, place: "part 2, table of groups"}
      - {tariff: gas, component: monthly_fee, when: {group: 7}, price: 126.67, unit: EUR/month, place: "part 2, table of groups"}
      - {tariff: gas, component: monthly_fee, when: {group: 8}, price: 283.33, unit: EUR/month, place: "part 2, table of groups"}
      - {tariff: gas, component: monthly_fee, when: {group: 9}, price: 74.31, unit: EUR/month, place: "part 2, table of groups"}
      - {tariff: gas, component: monthly_fee, when: {group: 10}, price: 93.20, unit: EUR/month, place: "part 2, table of groups"}
      - {tariff: gas, component: distribution, when: {group: 1}, price: 0.0204, unit: EUR/kWh, place: "part 2, table of groups"}
      - {tariff: gas, component: distribution, when: {group: 2}, price: 0.0082, unit: EUR/kWh, place: "part 2, table of groups"}
      - {tariff: gas, component: distribution, when: {group: 3}, price: 0.0079, unit: EUR/kWh, place: "part 2, table of groups"}
      - {tariff: gas, component: distribution, when: {group: 4}, price: 0.0064, unit: EUR/kWh, place: "part 2, table of groups"}
      - {tariff: gas, component: distribution, when: {group: 5}, price: 0.0057, unit: EUR/kWh, place: "part 2, table of groups"}
      - {tariff: gas, component: distribution, when: {group: 6}, price: 0.0056, unit: EUR/kWh, place: "part 2, table of groups"}
      - {tariff: gas, component: distribution, when: {group: 7}, price: 0.0019, unit: EUR/kWh, place: "part 2, table of groups"}
      - {tariff: gas, component: distribution, when: {group: 8}, price: 0.0015, unit: EUR/kWh, place: "part 2, table of groups"}
      - {tariff: gas, component: distribution, when: {group: 9}, price: 0.0022, unit: EUR/kWh, place: "part 2, table of groups"}
      - {tariff: gas, component: distribution, when: {group: 10}, price: 0.0022, unit: EUR/kWh, place: "part 2, table of groups"}
      - {tariff: gas, component: capacity, when: {group: 9}, optional: true, price: 6.43, unit: EUR/year, rule: {count: {of: capacity_m3, up_to: 1000000, unit: m3/day}}, place: "part 2, table of groups"}
      - {tariff: gas, component: capacity, when: {group: 10}, optional: true, price: 6.41, unit: EUR/year, rule: {count: {of: capacity_m3, up_to: 1000000, unit: m3/day}}, place: "part 2, table of groups"}
      - {tariff: gas, component: capacity_above_1m, when: {group: 9}, optional: true, price: 0.10, unit: EUR/year, rule: {count: {of: capacity_m3, above: 1000000, unit: m3/day}}, place: "part 2, table of groups"}
      - {tariff: gas, component: capacity_above_1m, when: {group: 10}, optional: true, price: 0.10, unit: EUR/year, rule: {count: {of: capacity_m3, above: 1000000, unit: m3/day}}, place: "part 2, table of groups"}
      - tariff: gas
        component: entry_overrun
        price: 6
        unit: multiple
        place: part 2, overrun at the entry point
        evidence: inferred
        reason: The clause is about all of a user's supply points. We hold this one against its own share of the entry capacity.
        rule:
          period: month
          count: {of: m3, peaks: 1, above: [1.05, 11000, entry_share], unit: m3/day}
          multiple_of: {attribute: entry_overrun_rate, unit: EUR/year}
      - tariff: gas
        component: overrun_5_to_10
        when: {group: [9, 10]}
        optional: true
        price: 1.4
        unit: multiple
        place: part 2, table of overruns, first row
        rule:
          period: month
          months: [1, 2, 3, 10, 11, 12]
          count: {of: m3, peaks: 2, above: [1.05, capacity_m3], up_to: [1.1, capacity_m3], unit: m3/day}
          multiple_of: {component: capacity, unit: EUR/year}
      - tariff: gas
        component: overrun_above_10
        when: {group: [9, 10]}
        optional: true
        price: 1.8
        unit: multiple
        place: part 2, table of overruns, second row
        rule:
          period: month
          count: {of: m3, peaks: 2, above: [1.1, capacity_m3], unit: m3/day}
          multiple_of: {component: capacity, unit: EUR/year}
      - tariff: gas
        component: group_surcharge
        when: {group: [1, 2, 3, 4, 5, 6, 7], household: "no"}
        optional: true
        price: 1
        unit: multiple
        place: part 2, outgrowing groups 1 to 7, and point a) on outgrowing group 8
        evidence: inferred
        reason: Two clauses charge the difference in monthly fees. We charge it once, and never beyond group 8's fee.
        rule:
          period: contract
          count: {of: months}
          multiple_of:
            component: monthly_fee
            unit: EUR/month
            less_own: true
            reached:
              attribute: group
              of: kwh
              steps:
                - {value: 1, up_to: group_1_max_kwh}
                - {value: 2, up_to: group_2_max_kwh}
                - {value: 3, up_to: group_3_max_kwh}
                - {value: 4, up_to: group_4_max_kwh}
                - {value: 5, up_to: group_5_max_kwh}
                - {value: 6, up_to: group_6_max_kwh}
                - {value: 7, up_to: group_7_max_kwh}
                - {value: 8}
      - tariff: gas
        component: group_surcharge
        when: {group: [3, 6, 7], household: "yes"}
        optional: true
        price: 1
        unit: multiple
        place: part 2, point a) on outgrowing group 8
        rule:
          period: contract
          only_if: &beyond_group_8 {of: kwh, above: [1.1, group_8_max_kwh]}
          count: {of: months}
          multiple_of: {component: monthly_fee, unit: EUR/month, when: {group: 8}, less_own: true}
      - tariff: gas
        component: capacity_surcharge
        when: {group: [3, 6, 7, 8]}
        optional: true
        price: 1
        unit: multiple
        place: part 2, point b) on outgrowing group 8
        rule:
          period: contract
          only_if: *beyond_group_8
          count: {of: m3, divided_by: 70, unit: m3/day}
          multiple_of: {component: capacity, unit: EUR/year, when: {group: 9}}

      - {tariff: heat, component: energy, price: 0.0459, unit: EUR/kWh, place: "part 3, variable part"}
      - {tariff: heat, component: power, price: 168.3994, unit: EUR/year, rule: {count: {of: ordered_kwh, times: 3564, divided_by: [5300, 3386], unit: kW}}, place: "part 3, fixed part"}
      - tariff: heat
        component: excess
        price: 1.50
        unit: EUR/MWh
        place: part 3, last paragraph
        rule:
          period: year
          only_if: &beyond_tolerance {of: kwh, above: [1.05, ordered_kwh]}
          count: {of: kwh, above: ordered_kwh}
      - tariff: heat
        component: excess_power
        price: 1
        unit: multiple
        place: part 3, last paragraph
        rule:
          period: year
          only_if: *beyond_tolerance
          count: {of: kwh, above: ordered_kwh, times: 3564, divided_by: [5300, 3386], unit: kW}
          multiple_of: {component: power, unit: EUR/year}

      - {tariff: water, component: water, when: {use: social}, price: 1.0135, unit: EUR/m3, place: "part 4, table"}
      - {tariff: water, component: water, when: {use: technological}, price: 1.1436, unit: EUR/m3, place: "part 4, table"}
      - {tariff: water, component: sewage, price: 1.2621, unit: EUR/m3, place: "part 4, table"}
