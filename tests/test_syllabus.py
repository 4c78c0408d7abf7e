"""The numbers of the course's grammars, each worked out by enumerating trees in exact fractions."""

import pytest
from pytest import approx

import pcfg_lab as pl


def example(name):
    return pl.load_grammar(name), pl.example_sentences(name)[0]


def filled(chart):
    return {span: chart[span] for span in chart.spans() if chart[span]}


def test_pilot_chart():
    chart = pl.cky(pl.load_grammar("pilot"), "a pilot likes flying planes")
    assert filled(chart) == {
        (0, 1): {"DT": 1},
        (1, 2): {"NN": 1},
        (2, 3): {"VBZ": 1},
        (3, 4): {"VBG": 1, "JJ": 1},
        (4, 5): {"NNS": 1},
        (0, 2): {"NP": 1},
        (3, 5): {"VP": 1, "NP": 1},
        (2, 5): {"VP": 2},
        (0, 5): {"S": 2},
    }
    assert {str(b.rule) for b in chart.backpointers(2, 5)} == {"VP -> VBZ VP", "VP -> VBZ NP"}


@pytest.mark.parametrize(
    "name", ["pilot", "sushi", "elephant", "film", "astronomers", "flights", "dinner", "pizza", "telescope"]
)
def test_each_example_has_two_parses(name):
    for sentence in pl.example_sentences(name):
        assert pl.cky(pl.load_grammar(name), sentence).count == 2


def test_sushi_without_the_unit_rule_has_one():
    g, sentence = example("sushi")
    assert pl.cky(g.without("NP -> N"), sentence).count == 1


def test_elephant_has_all_three_offenders():
    assert {"long", "words", "unit"} <= {step.kind for step in pl.to_cnf(pl.load_grammar("elephant")).steps}


def test_film_chart_with_unit_rules_kept():
    g, sentence = example("film")
    cnf = pl.to_cnf(g, keep_units=True)
    assert cnf.helpers == {"X1": ("VB", "NP")}
    word, top = {"NN", "NP", "VB"}, {"VP", "S", "X1"}
    expected = {(0, 1): word, (2, 3): word, (4, 5): word, (1, 2): {"DT"}, (3, 4): {"IN"}, (3, 5): {"PP"}}
    expected |= {(1, 3): {"NP"}, (1, 5): {"NP"}, (2, 5): {"NP"}, (0, 3): top, (0, 5): top}
    assert {span: set(cell) for span, cell in filled(pl.cky(cnf.grammar, sentence)).items()} == expected
    chart = pl.cky(g, sentence)
    assert {span: set(chart.cell(*span, helpers=True)) for span in filled(chart)} == expected
    assert set(chart[0, 3]) == {"VP", "S"}


def test_astronomers():
    g, sentence = example("astronomers")
    noun, verb = pl.kbest(g, sentence, 5)
    assert (noun.prob, verb.prob) == (0.0009072, 0.0006804)
    assert "(NP (NP stars) (PP" in str(noun.tree)
    beta, alpha = pl.inside(g, sentence), pl.outside(g, sentence)
    assert beta.prob == 0.0015876
    assert [beta[1, 3], beta[3, 5], beta[0, 3]] == [{"VP": 0.126}, {"PP": 0.18}, {"S": 0.0126}]
    assert [beta[2, 5], beta[1, 5]] == [{"NP": 0.01296}, {"VP": 0.015876}]
    assert [alpha[1, 5]["VP"], alpha[2, 5]["NP"], alpha[1, 3]["VP"]] == [0.1, 0.07, 0.0054]
    counts = pl.expected_counts(g, sentence)
    assert [counts["NP -> NP PP"], counts["VP -> VP PP"]] == approx([4 / 7, 3 / 7])


def test_flights_cnf():
    cnf = pl.to_cnf(pl.load_grammar("flights")).grammar
    expected = {
        "S -> X1 VP": 0.1,
        "X1 -> Aux NP": 1.0,
        "S -> Verb NP": 0.05,
        "S -> VP PP": 0.03,
        "S -> book": 0.01,
        "S -> include": 0.004,
        "S -> prefer": 0.006,
        "NP -> Houston": 0.16,
        "NP -> me": 0.06,
        "Nominal -> flight": 0.15,
        "VP -> book": 0.1,
    }
    assert {rule: cnf.probability(rule) for rule in expected} == expected


@pytest.mark.parametrize("convert", [False, True])
def test_flights_viterbi(convert):
    g, sentence = example("flights")
    g = pl.to_cnf(g).grammar if convert else g
    chart = pl.viterbi(g, sentence)
    assert [chart[1, 3], chart[0, 3], chart[3, 5]] == [
        {"NP": 0.054},
        {"VP": 0.0135, "S": 0.00135},
        {"PP": 0.032},
    ]
    assert [chart[2, 5], chart[1, 5]] == [{"Nominal": 0.0024}, {"NP": 0.000864}]
    assert [parse.prob for parse in pl.kbest(g, sentence, 3)] == [0.0000216, 0.00001296]
    assert chart[0, 5]["S"] == chart.prob == 0.0000216
    assert pl.inside(g, sentence).prob == 0.00003456


def test_dinner_in_both_editions():
    g, sentence = example("dinner")
    assert [parse.prob for parse in pl.kbest(g, sentence, 3)] == [1.62e-6, 2.278125e-7]
    other = pl.Grammar(rule.with_prob(0.4) if rule is g.find("Noun -> flight") else rule for rule in g.rules)
    assert pl.viterbi(other, sentence).prob == 2.16e-6


def test_pizza_em():
    g, sentences = pl.load_grammar("pizza"), pl.example_sentences("pizza")
    run = pl.em(g, sentences)
    assert run.log_likelihoods[:5] == approx(
        [-13.686434, -11.418661, -10.792224, -10.750703, -10.750557], abs=1e-6
    )
    expected = {"V -> V N": 1 / 12, "V -> V N P": 5 / 12, "V -> eats": 1 / 2}
    expected |= {"N -> N P": 1 / 19, "N -> She": 6 / 19, "N -> anchovies": 3 / 19}
    assert {rule: run.grammar_at(1).probability(rule) for rule in expected} == approx(expected)
    assert run.converged
    for sentence in sentences:
        assert "(V (V eats) (N pizza) (P" in str(pl.viterbi(run.grammar, sentence).tree)


def test_counting():
    trees = ["(S (NP a) (VP b))"] * 10 + ["(S (V a) (NP b))"] * 3 + ["(S (VP a) (PP b))"] * 2
    assert pl.estimate(map(pl.Tree.from_string, trees)).probability("S -> V NP") == approx(0.2)


def test_palindromes():
    assert all(s == s[::-1] for s in pl.generate(pl.load_grammar("palindromes"), 50))
