"""Running the checker with one fault in it."""

import __future__

import json
import os
import pickle
import resource
import signal
import sys
import types

SECONDS, BYTES = 5, 2 << 30  # for one fault. To need more counts as no verdict


def compiled(source, line=1):
    flags = __future__.annotations.compiler_flag
    return compile("\n" * (line - 1) + source, "checker", "exec", flags)


def checker_of(codes):
    module = sys.modules["planted"] = types.ModuleType("planted")
    for code in codes:
        exec(code, vars(module))
    return module


def verdict_of(checker, case):
    """`case` is as in a file of the conformance suite."""
    game, given = case["game"], case["certificate"]
    try:
        game = checker.read_game(checker.parse_json(json.dumps(game)))
    except Exception:
        return "no verdict"
    try:
        checker.verify(game, checker.parse_json(given if type(given) is str else json.dumps(given)))
    except checker.Rejected:
        return "rejected"
    except Exception:
        return "no verdict"
    return "verified"


def in_a_child(function):
    """Its result, or None if it raises or does not end."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            signal.alarm(SECONDS)
            resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))
            with open(writing, "wb") as stream:
                stream.write(pickle.dumps(function()))
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, "rb") as stream:
        reply = stream.read()
    os.waitpid(child, 0)
    return pickle.loads(reply) if reply else None


def with_fault(codes, fault):
    return checker_of([*codes[: fault.number], compiled(fault.source), *codes[fault.number + 1 :]])
