"""Grammars from data: counting trees, EM, treebank parsers and their scores."""
