"""Faults to plant in the checker's rules: cosmic-ray's, and guards that are left out."""

import ast
import re
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

# The slips that people make. To turn + into << or < into `is` would only raise the score.
OPERATORS = re.compile(
    r"core/(AddNot|NumberReplacer|ZeroIterationForLoop|Replace(And|Or|True|False|Break|Continue)\w+"
    r"|ReplaceUnaryOperator_Delete_(USub|Not)"
    r"|ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Add|Div_Mul|FloorDiv_Mul|Mod_FloorDiv)"
    r"|ReplaceComparisonOperator_(Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt|Lt_Gt|Gt_Lt|LtE_GtE|GtE_LtE"
    r"|Eq_NotEq|NotEq_Eq|Eq_LtE|Eq_GtE|NotEq_Lt|NotEq_Gt|Is_IsNot|IsNot_Is))"
)
# These only word a verdict, or refuse to give one.
NO_RULES = re.compile(
    r"(core/(errors|wording|work)|algebraic/allowance|__init__|__main__)\.py:.*"
    r"|.*:(work_of\w*|bits_of|NotObeyed|bare_claim)"
)
NO_RULE_CALLS = ("take_steps", "dearer_by", "spend", "lru_cache", "dataclass")


class Definition(NamedTuple):
    place: str  # its module and its name
    line: int
    source: str


class Fault(NamedTuple):
    number: int  # of the definition
    line: int
    source: str  # of the faulty definition


def definitions_in(source):
    """The top-level statements of the checker as one file."""
    lines, found = source.splitlines(keepends=True), []
    headings = {n: m[1] for n, line in enumerate(lines, 1) if (m := re.match(r"# == (\S+):", line))}
    for node in ast.parse(source).body:
        start = min(each.lineno for each in (node, *getattr(node, "decorator_list", ())))
        module = headings.get(max((n for n in headings if n < start), default=0), "__init__.py")
        text = "".join(lines[start - 1 : node.end_lineno])
        found.append(Definition(f"{module}:{getattr(node, 'name', '')}", start, text))
    return found


def faults_in(definitions):
    operators = [
        get_operator(name)() for name in sorted(operator_names()) if OPERATORS.fullmatch(name)
    ]
    for number, (place, first, source) in enumerate(definitions):
        if NO_RULES.fullmatch(place):
            continue
        tree, nodes = ast.parse(source), list(ast_nodes(get_ast(source)))
        skipped = [*_spans_without_rules(tree)]
        for operator in operators:
            starts = [start for node in nodes for start, _ in operator.mutation_positions(node)]
            for occurrence, start in enumerate(starts):
                if not any(low <= start < high for low, high in skipped):
                    yield Fault(
                        number, first + start[0] - 1, mutate_code(source, operator, occurrence)
                    )
        for node in filter(_is_guard, ast.walk(tree)):
            lines = source.splitlines(keepends=True)
            lines[node.lineno - 1 : node.end_lineno] = [" " * node.col_offset + "pass\n"]
            yield Fault(number, first + node.lineno - 1, "".join(lines))


def _called(node):
    return getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""


def _is_guard(node):
    is_check = isinstance(node, ast.Expr) and _called(node.value).startswith("verify_")
    return is_check or isinstance(node, ast.Raise)


def _spans_without_rules(tree):
    """Messages, annotations, the counting of work, and `strict=True` in a zip."""
    for node in ast.walk(tree):
        parts = [getattr(node, "annotation", None), getattr(node, "returns", None)]
        parts += [node] * (isinstance(node, ast.Raise) or _called(node) in NO_RULE_CALLS)
        parts += node.keywords if _called(node) == "zip" else []
        for part in filter(None, parts):
            yield (part.lineno, part.col_offset), (part.end_lineno, part.end_col_offset)
