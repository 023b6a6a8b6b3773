# VAT under Act 222/2004. The rate on water from 2025 is not confirmed, so it is not recorded.
# One provision sets several rates, so each number here is the provision and the commodity.
parties:
  - {id: slovakia, name: Slovak Republic}

acts:
  - {kind: tax, party: slovakia, number: 222/2004 §85j electricity, commodity: electricity, rate: 20, from: 2011-01-01, to: 2024-12-31}
  - {kind: tax, party: slovakia, number: 222/2004 §85j gas, commodity: gas, rate: 20, from: 2011-01-01, to: 2024-12-31}
  - {kind: tax, party: slovakia, number: 222/2004 §85j heat, commodity: heat, rate: 20, from: 2011-01-01, to: 2024-12-31}
  - {kind: tax, party: slovakia, number: 222/2004 §85j water, commodity: water, rate: 20, from: 2011-01-01, to: 2024-12-31}
  - {kind: tax, party: slovakia, number: 222/2004 §27 electricity, commodity: electricity, rate: 19, from: 2025-01-01}
  - {kind: tax, party: slovakia, number: 222/2004 §27 gas, commodity: gas, rate: 23, from: 2025-01-01}
  - {kind: tax, party: slovakia, number: 222/2004 §27 heat, commodity: heat, rate: 23, from: 2025-01-01}

  - kind: decision
    party: slovakia
    number: 609/2007
    title: Excise on electricity and gas
    from: 2022-01-01
    note: We first saw this rate in 2022, and it is unchanged since. Its real start is not confirmed.
    tariffs: [electricity-excise, {code: gas-excise, commodity: gas}]
    prices:
      - {tariff: electricity-excise, component: excise, when: {household: "no"}, price: 1.32, unit: EUR/MWh, evidence: quoted, place: "ENERGOBLOK's list for 2022, part 1"}
      - {tariff: electricity-excise, component: excise, when: {household: "yes"}, price: 0, unit: EUR/MWh, evidence: quoted, place: the exemption for households}
      - {tariff: gas-excise, component: excise, when: {household: "no"}, price: 1.32, unit: EUR/MWh, evidence: quoted, place: "ENERGOBLOK's list for 2022, part 2"}
      - {tariff: gas-excise, component: excise, when: {household: "yes"}, price: 0, unit: EUR/MWh, evidence: quoted, place: the exemption for households}
