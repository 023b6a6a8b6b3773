# Commands on the bundled records. The answers were worked out apart from this code.
- command: price zse-energia/DD2 --on 2017-12-31
  energy: {"price": "0.0418", "act": "0027/2017/E", "amended_by": ["0207/2017/E", "16/15588/17/RR"], "evidence": "quoted"}
- command: price zse-energia/DD2 --on 2018-01-01
  energy: {"price": "0.0452", "act": "0005/2018/E", "evidence": "stated"}
- command: price zse-energia/DD2 --on 2018-06-01 --issued-by 2017-11-26
  energy: {"price": "0.0418", "act": "0027/2017/E"}
- command: price zse-energia/DD2 --on 2018-06-01 --issued-by 2017-11-27
  energy: {"price": "0.0452", "act": "0005/2018/E"}
- command: price spp/DD2 --on 2022-12-31 --set area=ZSD --set level=jedna-energia
  energy: {"price": "59.71", "unit": "EUR/MWh", "act": "ED/01/2021-EV"}
- command: price energetika-slovensko/DD2 --on 2026-03-01 --set aid=yes
  energy: {"price": "0.1096", "vat_included": true}
- command: price zse-energia/DD2 --on 2017-01-10 --issued-by 2017-01-15
  refused_naming: ["0027/2017/E"]
- command: price zse-energia/DD2 --on 2022-01-01
  refused_naming: ["0005/2018/E"]
- command: price spp/DD2 --on 2023-01-01
  refused_naming: ["ED/01/2023"]
- command: bill spp/DD2 --from 2021-01-01 --to 2021-12-31 --kwh 100 --set level=dve-energie
  refused_naming: ["area", "ZSD"]
- command: bill zse-energia/DD4 --from 2018-01-01 --to 2018-12-31 --kwh 100
  refused_naming: ["VT"]
- command: bill zse-energia/DD2 --from 2017-01-01 --to 2017-12-31 --kwh 100 --strict
  refused_naming: ["inferred"]
- command: bill zse-energia/DD2 --from 2017-01-01 --to 2017-12-31 --kwh 2500
  totals: ["112.30", "22.46", "134.76"]
- command: bill zse-energia/DD2 --from 2017-07-01 --to 2018-06-30 --kwh 2500
  totals: ["116.52", "23.30", "139.82"]
- command: bill zse-energia/DD2 --from 2017-07-01 --to 2018-06-30 --kwh 2500 --issued-by 2017-11-01
  totals: ["112.30", "22.46", "134.76"]
- command: bill zse-energia/DD4 --from 2017-10-15 --to 2018-03-20 --vt 812.5 --nt 4310
  totals: ["165.33", "33.07", "198.40"]
- command: bill zse-energia/DD2 --from 2020-02-01 --to 2020-02-29 --kwh 0
  totals: ["0.65", "0.13", "0.78"]
- command: bill kordservice/DD2 --from 2020-02-01 --to 2020-02-29 --kwh 0
  totals: ["0.62", "0.12", "0.74"]
- command: bill kordservice/DD2 --from 2019-11-10 --to 2020-11-09 --kwh 3120
  totals: ["137.35", "27.47", "164.82"]
- command: bill spp/DD5 --from 2021-03-10 --to 2022-03-09 --vt 900 --nt 11000 --set area=SSD --set level=jedna-energia
  totals: ["621.50", "124.30", "745.80"]
- command: bill spp/DD2 --from 2021-01-01 --to 2021-12-31 --kwh 2500 --set area=ZSD --set level=dve-energie --set online_bonus=yes
  totals: ["148.09", "29.62", "177.71"]
- command: bill energetika-slovensko/DD2 --from 2026-01-01 --to 2026-12-31 --kwh 2500
  totals: ["326.24", "61.99", "388.23"]
- command: bill energetika-slovensko/DD2 --from 2026-02-01 --to 2026-08-31 --kwh 1400 --set aid=yes --set blind=yes
  totals: ["134.15", "25.49", "159.64"]
- command: bill zse-energia/DMP9 --from 2019-01-01 --to 2019-12-31 --set use=steady --set installed_w=35
  totals: ["31.20", "6.24", "37.44"]
- command: bill zse-energia/DMP9 --from 2019-01-01 --to 2019-12-31 --set use=occasional
  totals: ["7.80", "1.56", "9.36"]
- command: bill zse-energia/DMP9 --from 2019-01-01 --to 2019-12-31 --set use=steady --set installed_w=1001
  refused_naming: ["installed_w"]
- command: bill energetika-slovensko/DD5-total --from 2026-01-01 --to 2026-12-31 --vt 900 --nt 11000 --set area=SSD --set breaker_a=25 --set phases=3
  totals: ["1919.68", "364.74", "2284.42"]
- command: bill energetika-slovensko/DD5-total --from 2026-01-01 --to 2026-12-31 --vt 900 --nt 11000 --set area=VSD --set breaker_a=25 --set phases=3
  totals: ["1935.06", "367.66", "2302.72"]
- command: bill energoblok/water --from 2022-04-01 --to 2022-04-30 --m3 100 --set use=social
  totals: ["227.56", "45.51", "273.07"]
- command: price energoblok/water --on 2022-02-01
  refused_naming: ["2022-03-01"]
