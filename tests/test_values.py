import json
import pickle
import subprocess
import sys
from decimal import Decimal

import pytest
from pytest import approx

import pcfg_lab as pl
from pcfg_lab import Grammar, Rule, Tree, Word

G = Grammar([Rule("S", ["S", Word("S")], 0.2), Rule("S", [Word("a")], 0.6), Rule("S", [], 0.2)])


def test_values_are_immutable():
    for value, name in [(G, "start"), (G.rules[0], "prob"), (Tree("S"), "label")]:
        with pytest.raises(AttributeError):
            setattr(value, name, "x")


def test_a_word_and_a_symbol_spelt_alike_stay_apart():
    assert (G.symbols, G.words) == (("S",), ("S", "a"))
    assert pl.viterbi(G, "a S").tree == Tree("S", [Tree("S", ["a"]), "S"])


def test_equality_ignores_the_order_of_rules_but_not_the_start():
    assert Grammar(reversed(G.rules)) == G == pickle.loads(pickle.dumps(G))
    assert hash(Grammar(reversed(G.rules))) == hash(G)
    assert Grammar(G.rules, "T") != G != G.uniform()


def test_changing_one_probability_rescales_its_siblings():
    assert [rule.prob for rule in G.with_probability("S -> ε", 0.6).rules] == approx([0.1, 0.3, 0.6])
    certain = G.with_probability("S -> 'a'", 1)
    assert [rule.prob for rule in certain.with_probability("S -> 'a'", 0.5).rules] == [0.25, 0.5, 0.25]
    assert G.probability("S -> S S S") == 0.0


def test_tree_spans_tags_and_derivation():
    tree = Tree("S", [Tree("A", ["x", Tree("E")]), "y", Tree("B", ["z"])])
    assert tree.spans() == [(0, 3, "S"), (0, 1, "A"), (1, 1, "E"), (2, 3, "B")]
    assert tree.tags() == ["A", "S", "B"]
    assert str(pl.leftmost_derivation(tree)).split("\n⇒ ") == ["S", "A y B", "x E y B", "x y B", "x y z"]


def test_a_probability_is_a_float_that_prints_well():
    p = pl.Probability(0.1 * 0.009072)
    assert (repr(p), f"{p}", f"{p:.2e}") == ("0.0009072", "0.0009072", "9.07e-04")
    assert json.loads(json.dumps(p)) == p
    assert pickle.loads(pickle.dumps(pl.Probability(Decimal(-2000).exp()))).log == approx(-2000)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Rule("S", "NP VP"), "sequence"),
        (lambda: Rule("S", ["A"], -1), "not negative"),
        (lambda: Grammar("S -> 'a'"), "from_string"),
        (lambda: Grammar([Rule("S", ["A"], 1), Rule("A", [])]), "every rule"),
        (lambda: Tree("S", [3]), "neither a tree nor a word"),
        (lambda: pl.cky("S -> 'a'", "a"), "Grammar.from_string"),
        (lambda: pl.cky(G, None), "A sentence is"),
        (lambda: pl.cky(G, [["a"]]), "Each word"),
        (lambda: pl.cky(G, "a")[0, 2], "no cell"),
        (lambda: pl.cky(G, "a")[0], "two fenceposts"),
        (lambda: pl.cky(G, "a", brackets=[(0, 3)]), "does not fit"),
        (lambda: pl.viterbi(pl.load_grammar("pilot"), "a pilot"), "uniform"),
        (lambda: pl.kbest(G, "a", -1), "whole number"),
        (lambda: pl.tree_probability(G, None), "explain"),
        (lambda: pl.em(G, "a S"), "list of sentences"),
        (lambda: pl.estimate([]), "no trees"),
        (lambda: G.without("S -> 'b'"), "no rule"),
        (lambda: pl.to_cnf(G).restore(Tree("S", ["b"])), "no rule"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(pl.PcfgError, match=message):
        call()


def test_small_examples_load_only_the_standard_library():
    script = """
import sys
before = set(sys.modules)
import pcfg_lab as pl
g, s = pl.load_grammar("astronomers"), "astronomers saw stars"
pl.to_cnf(g), pl.cky(g, s), pl.kbest(g, s, 2), pl.outside(g, s), pl.expected_counts(g, s)
print(*{name.split(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)
pl.em(g, [s], 2)
print(*{"numba", "matplotlib", "ipywidgets"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["pcfg_lab"]


def test_a_word_is_matched_across_accents_and_curly_quotes():
    g = Grammar([Rule("S", map(Word, ["caf\u00e9", "it's", "d\u2019or"]))])
    assert pl.cky(g, "cafe\u0301 it\u2019s d'or").count == 1
    both = Grammar([Rule("S", [Word("'")]), Rule("T", [Word("\u2019")])])
    assert pl.cky(both, "\u2019").count == 0


def test_a_weight_left_as_text_or_a_lone_child_gets_a_clear_error():
    with pytest.raises(pl.GrammarError, match=r"'0\.5', which is not a number"):
        Rule("S", ["A"], "0.5")
    with pytest.raises(pl.TreeError, match="children are a sequence"):
        Tree("S", Tree("A"))


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: pl.generate(G, 2.5), "n must be a whole number"),
        (lambda: pl.generate(G, max_nodes=None), "max_nodes must be a whole number"),
        (lambda: pl.kbest(G, "a", -1), "k must be a whole number"),
        (lambda: pl.random_grammar("a", 2.5), "nonterminals must be a whole number"),
        (lambda: pl.em_restarts(G, ["a"], 0), "restarts must be a whole number"),
        (lambda: pl.em(G, ["a"], tol=None), "tol must be a finite number"),
        (lambda: pl.em(G, ["a"], 0).grammar_at(1), "iterations 0 to 0"),
    ],
)
def test_a_bad_option_is_named(call, says):
    with pytest.raises(pl.PcfgError, match=says):
        call()


def test_one_nltk_tree_is_not_taken_for_a_treebank_of_its_children():
    pytest.importorskip("nltk")
    with pytest.raises(pl.TreeError, match="single tree"):
        pl.estimate(Tree.from_string("(S (A a) (B b))").to_nltk())
