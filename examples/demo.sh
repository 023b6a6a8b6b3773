#!/bin/sh
# Builds a ledger in a temporary folder and asks it about a real repeal and a real regulation.
# It writes a credit note, which is kept in the folder that is given as an argument, if any.
set -eu
kept=${1:+$(mkdir -p "$1" && cd "$1" && pwd)}
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
for file in usage.csv made-up-cut.yaml seller.yaml customers.csv; do
    cp "$(dirname "$0")/$file" "$folder"
done
cd "$folder"
unset TARIFF_LEDGER
export TARIFF_LEDGER_AUTHOR=demo

# Each warning is shown the first time only.
step() {
    printf '\n# %s\n' "$1"
    shift
    echo "\$ tariff-ledger $*"
    tariff-ledger "$@" >result 2>messages || { cat messages >&2; exit 1; }
    grep -v '^From the acts on record' result
    sed 's/ (in [0-9]* of [0-9]* rows)$//' messages | grep -vxFf seen | tee -a seen
}

echo none >seen
tariff-ledger init 2>&1
step "The last day under the old decision" price zse-energia/DD2 --on 2017-12-31
step "The first day under the one that repealed it" price zse-energia/DD2 --on 2018-01-01
year="zse-energia/DD2 --from 2017-07-01 --to 2018-06-30 --kwh 2500"
step "A year across the repeal" bill $year
step "The same year, by the acts issued by November 2017" bill $year --issued-by 2017-11-01
step "Three made-up customers who were billed at the old prices" rebill usage.csv --out bills.csv
cat bills.csv
step "A bill for a made-up customer, who has paid an advance" bill zse-energia/DD2 \
    --from 2018-01-01 --to 2018-12-31 --kwh 2500 --issue --date 2019-01-15 \
    --supply-point made-up-004 --customer made-up-bakery --advance 2018-06-15=120
step "A made-up amendment lowers that year's price" record made-up-cut.yaml
step "The difference becomes a credit note" settle --date 2019-02-15
parties="--seller seller.yaml --customers customers.csv"
step "The credit note for the customer to read" document N-000001 $parties --out N-000001.pdf
step "The same for the customer's accounting system" document N-000001 $parties --out N-000001.xml
spring="urso/tps --from 2023-01-01 --to 2023-04-30 --kwh 100000"
step "A made-up business is billed a levy in May 2023, by the acts issued until then" \
    bill $spring --set household=no --set annual_kwh=300000 --issued-by 2023-05-15 \
    --issue --date 2023-05-15 --supply-point made-up-005
step "In September, regulation 361/2023 capped that levy back to 1 January" settle --date 2023-09-30
step "What the cap takes off that bill" \
    bill $spring --set household=no --set annual_kwh=300000 --cap-cost
step "A household's whole bill for 2022" bill spp/DD2 zsd/D2 --whole --from 2022-01-01 \
    --to 2022-12-31 --kwh 2500 --set area=ZSD --set level=jedna-energia --set household=yes
if [ -n "$kept" ]; then
    cp N-000001.pdf N-000001.xml "$kept"
    printf '\nThe files of the first credit note are in %s.\n' "$1"
fi
