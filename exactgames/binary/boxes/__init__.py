"""Best responses on boxes of strategies, and the exact equilibria in a box.

The methods for mixed equilibria build on this, and so does the listing on graphs with cycles.
"""
