"""The solver `network`: steady flow in pipes and pumps that join at nodes.

`reading` turns the keys into a `Graph`, `PipeStacks` and `Pumps`. `newton` balances the flows for one set of
closed valves, and `valves` finds that set. `checks` and `breakdown` then make the warnings and the result.
"""
