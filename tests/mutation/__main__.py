"""Plants faults in the checker's rules, and lists those that the conformance suite does not catch.

    python -m tests.mutation [TEXT]

With TEXT, only in the modules and functions whose names hold it. A fault is caught if some file
gets another verdict. The words of a verdict do not count, since another checker has its own.
"""

import json
import sys
from collections import Counter
from pathlib import Path

from exactgames.verification.one_file import checker_source
from tests.mutation.faults import definitions_in, faults_in
from tests.mutation.trials import checker_of, compiled, in_a_child, verdict_of, with_fault

SUITE = Path(__file__).parent.parent / "conformance"


def first_wrong(checker, cases):
    return next((n for n, x in enumerate(cases) if verdict_of(checker, x) != x["verdict"]), -1)


def main(text=""):
    definitions = definitions_in(checker_source())
    codes = [compiled(each.source) for each in definitions]
    cases = [json.loads(path.read_text()) for path in sorted(SUITE.glob("*.json"))]
    if (wrong := first_wrong(checker_of(codes), cases)) >= 0:
        sys.exit(f"the checker itself fails on: {cases[wrong]['about']}")
    planted, missed = Counter(), Counter()
    for fault in faults_in(definitions):
        place, _, source = definitions[fault.number]
        if text not in place:
            continue
        planted[folder := place.split("/")[0]] += 1
        found = in_a_child(lambda fault=fault: first_wrong(with_fault(codes, fault), cases))
        if found == -1:
            missed[folder] += 1
            pairs = zip(source.splitlines(), fault.source.splitlines(), strict=False)
            old, new = next(pair for pair in pairs if pair[0] != pair[1])
            print(f"{place}\n  - {old.strip()}\n  + {new.strip()}", flush=True)
        elif found:
            cases.insert(0, cases.pop(found))  # it is likely to catch the next one too
    for folder, count in planted.items():
        print(f"{folder}: {count - missed[folder]:,} of {count:,} caught")


if __name__ == "__main__":
    main(*sys.argv[1:])
