"""How many faults in the programs of `rules/` the default run of `verify` notices.

python -m benchmarks.mutation [PROGRAM...] [--every N]
"""
