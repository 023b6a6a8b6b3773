"""A process that records numbered commits, and prints each one that was acknowledged."""

import secrets
import sys
from datetime import timedelta

from api.messages.words import Words
from events.refusals import Unavailable
from ledger.application import Ledger, system_clock
from tests.desk import act_file, submission

ACTS_IN_A_COMMIT = 3


def commit(name, padding=0):
    act = "- {{kind: decision, party: acme, number: {0}-{1}, tariffs: [T], note: x{2}}}"
    return act_file(
        *(act.format(name, n, secrets.token_hex(padding)) for n in range(ACTS_IN_A_COMMIT))
    )


def main(location, name, commits, padding="0", hours_back="0"):
    with Ledger.open(location, lambda: system_clock() - timedelta(hours=int(hours_back))) as ledger:
        print("ready", flush=True)
        sys.stdin.read()
        for number in range(int(commits)):
            ledger.record(submission(commit(f"{name}.{number}", int(padding))), name)
            print(f"{name}.{number}", flush=True)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except Unavailable as refusal:
        sys.exit(Words().say(refusal.message))
