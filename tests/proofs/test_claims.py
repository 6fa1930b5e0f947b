"""Every claim is examined, and its verdict is the one that docs/paper.md gives."""

import pkgutil
import re
from pathlib import Path

import pytest
from click.testing import CliRunner

import proofs.claims
from proofs.__main__ import main
from proofs.claims import IN_ORDER
from proofs.report import report

PAGE = (Path(__file__).parents[2] / "docs" / "paper.md").read_text(encoding="utf-8")
ROW = re.compile(r"^\|.*\]\(\.\./proofs/claims/(\w+)\.py\) \|[^|]*\| ([a-z ]+) \| (.*) \|$", re.M)
DOCUMENTED = {name: (verdict, how) for name, verdict, how in ROW.findall(PAGE)}


def test_no_claim_is_left_out():
    files = [module.name for module in pkgutil.iter_modules(proofs.claims.__path__)]
    assert sorted(IN_ORDER) == sorted(files) == sorted(DOCUMENTED)


def test_the_table_gives_the_documented_verdicts():
    """One test, because the command and the comparison share the work."""
    run = CliRunner().invoke(main, catch_exceptions=False)
    findings = {name: report(name).finding for name in IN_ORDER}
    assert {name: (f.verdict, f.how) for name, f in findings.items()} == DOCUMENTED
    assert run.exit_code == 0 and all(f" {name} " in run.stdout for name in IN_ORDER)
    for name, finding in findings.items():
        assert report(name).place and report(name).claim, name
        assert "does not check" not in finding.how, name


@pytest.mark.parametrize(
    ("name", "code", "text"),
    [("claim_1", 0, "Verdict: holds. How: proved symbolically."), ("claim_0", 2, "is not one of")],
)
def test_one_claim_can_be_asked_for(name, code, text):
    run = CliRunner().invoke(main, [name], catch_exceptions=False)
    assert run.exit_code == code and text in run.output
