"""What was proved, in words. A question's names and numbers are never shortened or rounded."""

from collections import Counter
from collections.abc import Mapping

from .errors import show, show_range
from .games import Game
from .questions import Question
from .statements import Proved
from .syntax import Rational, lowest_terms

# By `among`: what the question is about, and what is said of the one that was found.
CORRELATED = "correlated equilibrium"
NOUNS = {
    "nash": ("equilibrium", "profile is an exact Nash equilibrium with"),
    "pure": ("pure equilibrium", "profile is an exact pure Nash equilibrium with"),
    "correlated": (CORRELATED, f"distribution is an exact {CORRELATED} with"),
    "profiles": ("profile", "profile, which need not be an equilibrium, has"),
}


def claim_of(game: Game, question: Question, proved: Proved) -> str:
    requirements = f"the requirements ({requirements_text(game, question)})"
    noun, is_one = NOUNS[question.among]
    if proved.status == "infeasible":
        if question.among == "pure" and not question.has_requirements:
            return "The game has no pure equilibrium."
        return f"No {noun} meets {requirements}."
    weights = weights_text(game, question)
    measure = {"maximin": "least payoff", "spread": "spread"}.get(question.objective, "welfare")
    measure = f"weighted {measure}" if weights else measure
    clauses = [f"no {noun} is given"]
    if proved.value is not None:
        clauses = [f"the {is_one} {measure} {show_range(*proved.value)}"]
        if question.has_requirements:
            how = "exactly" if proved.is_met_exactly else f"to within eps = {show(question.eps)}"
            clauses[0] += f" that meets {requirements} {how}"
            requirements = "the requirements"
    if proved.bound is not None:
        others = f"that meets {requirements} " if question.has_requirements else ""
        side = "below" if question.is_minimised else "above"
        clauses.append(f"no {noun} {others}has {measure} {side} {show(proved.bound)}")
    if proved.status == "stopped":
        clauses.append("the search was stopped, and nothing more is claimed")
    elif proved.gap is not None:
        clauses.append(closeness(question, proved.gap))
    sentence = f"with the weights ({weights}), " * bool(weights) + "; ".join(clauses)
    return f"{sentence[0].upper()}{sentence[1:]}."


def closeness(question: Question, gap: Rational) -> str:
    among, eps = plural_of(question.among), f"eps = {show(question.eps)}"
    if gap < 0:
        return "the profile passes that bound only because it misses a requirement"
    if gap == 0:
        beats = "is worse" if question.worst else "beats it"
        return f"so none{' of them' * bool(among)} {beats} (the gap is 0, for {eps})"
    optimal = ("the worst" if question.worst else "optimal") + f" among {among}" * bool(among)
    return f"so it is {optimal} to within {'a factor of 1 - eps, for ' * question.relative}{eps}"


def plural_of(among: str) -> str:
    return {"nash": "", "profiles": "all profiles"}.get(among, f"{among} equilibria")


def weights_text(game: Game, question: Question) -> str:
    """Empty if all are 1."""
    is_weighted = any(weight != 1 for weight in question.weights.values())
    return ", ".join(listing(question.weights, "{1} for {0}", len(game))) if is_weighted else ""


def requirements_text(game: Game, question: Question) -> str:
    parts = listing(question.at_least, "{} >= {}", len(game))
    parts += listing(question.at_most, "{} <= {}", len(game))
    if question.max_spread is not None:
        parts.append(f"spread <= {lowest_terms(question.max_spread)}")
    return ", ".join(parts)


def listing(numbers: Mapping[str, Rational], form: str, everyone: int) -> list[str]:
    """If all players have a number, more than three who share the commonest are not named."""
    usual, times = Counter(numbers.values()).most_common(1)[0] if numbers else (0, 0)
    has_rest = len(numbers) == everyone and times > 3
    named = [(repr(name), x) for name, x in numbers.items() if not (has_rest and x == usual)]
    named += [(f"all {times:,} {'others' if named else 'players'}", usual)] * has_rest
    return [form.format(whom, lowest_terms(number)) for whom, number in named]
