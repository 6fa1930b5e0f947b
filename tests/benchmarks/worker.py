"""The process of one measurement: it runs one task under limits and prints a line of JSON."""

import json
import resource
import signal
import sys
from importlib import import_module
from pathlib import Path

UNTIMED_SECONDS = 600  # for making the game before the clock runs, and judging the answer after


def processor_seconds():
    # While a timer is armed, Linux advances time.process_time only once a tick.
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime


def peak_mb():
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, ru_maxrss starts from the parent's peak
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


class Clock:
    """Measures a `with` block. Past the limit a signal ends the process, even inside C code."""

    def __init__(self, limit):
        self.limit, self.idle_mb, self.figures = limit, peak_mb(), {}

    def __enter__(self):
        signal.setitimer(signal.ITIMER_PROF, self.limit)
        self.start = processor_seconds()

    def __exit__(self, *_):
        seconds, peak = processor_seconds() - self.start, peak_mb()
        signal.setitimer(signal.ITIMER_PROF, 0)
        self.figures = {"seconds": seconds, "mb": peak, "added_mb": peak - self.idle_mb}


def main(task, limit, memory_gb, arguments):
    cap = int(memory_gb * 1e9)
    inherited = resource.getrlimit(resource.RLIMIT_AS)[1]
    if inherited == resource.RLIM_INFINITY or cap < inherited:
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    signal.alarm(int(10 * limit) + UNTIMED_SECONDS)
    module_name, function = task.split(".")
    module = import_module(f"tests.benchmarks.{module_name}")
    module.warm_up()
    clock = Clock(limit)
    answer = getattr(module, function)(clock, **arguments)
    print("\n" + json.dumps({"status": "ok", **clock.figures, **(answer or {})}))


if __name__ == "__main__":
    main(**json.loads(sys.argv[1]))
