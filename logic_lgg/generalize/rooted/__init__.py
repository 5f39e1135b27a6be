"""Covers that start at a pair of resources and stop at a depth, as `rules/common.lp` declares them."""
