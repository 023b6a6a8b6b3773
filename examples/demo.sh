#!/bin/sh
# Builds a ledger in a temporary folder and asks it about one real repeal.
set -eu
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp "$(dirname "$0")/usage.csv" "$folder"
cd "$folder"
unset TARIFF_LEDGER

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
tariff-ledger init --author demo 2>&1
step "The last day under the old decision" price zse-energia/DD2 --on 2017-12-31
step "The first day under the one that repealed it" price zse-energia/DD2 --on 2018-01-01
year="zse-energia/DD2 --from 2017-07-01 --to 2018-06-30 --kwh 2500"
step "A year across the repeal" bill $year
step "The same year, by the acts issued by November 2017" bill $year --issued-by 2017-11-01
step "Three made-up customers who were billed at the old prices" rebill usage.csv --out bills.csv
cat bills.csv
