# A made-up seller. Neither the company nor its bank exists.
name: Vymyslená energia, s. r. o.
street: Vymyslená 1
town: Vzorové
postcode: 000 01
ico: "00000001"
dic: "2020000001"
vat_id: SK2020000004
register: Vymyslený register, oddiel Sro, vložka 1/X
iban: SK50 0000 0000 0000 0000 0001
email: faktury@energia.example
due_days: 14
notices:
  - Tento doklad je len ukážka. Dodávateľ aj odberateľ sú vymyslení.
