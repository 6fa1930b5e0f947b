"""Best responses on boxes of strategies, and the exact equilibria in a box.

All solving methods build on this, and so does the listing of equilibria on graphs with cycles.
"""
