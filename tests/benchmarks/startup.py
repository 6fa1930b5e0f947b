"""The whole command on a small game, start-up included."""

from tests.benchmarks.tables import at_most, figures, table

COMMANDS = (
    "solve example:quadratic -o quadratic.certificate.json",
    "solve example:quadratic --exact",
    "check example:quadratic quadratic.certificate.json",
)
TARGET_SECONDS = 0.5


def run(bench):
    def row(command):
        records = [
            bench.measure("tasks.command", arguments=command.split(), repeat=repeat)
            for repeat in bench.seeds
        ]
        return [f"`exactgames {command}`", at_most(figures(records), TARGET_SECONDS)]

    yield "Elapsed time, one command at a time, repeated once for each seed, with bytecode cached."
    yield table(["Command", f"Seconds (target {TARGET_SECONDS})"], map(row, COMMANDS))
