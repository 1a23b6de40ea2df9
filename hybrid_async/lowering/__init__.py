"""Passes from a model to what the kernel runs.

1. `normalise` turns the user's expressions into *terms*: total, bounded, simplified and shared.
2. `structure` finds the defined variables.
3. `network_plan` turns terms into propagators, plain for the paper's strategies or strong for `auto`;
   `tabulate` is part of the strong form.
4. `graph_plan` turns the same terms into the graph that local search walks on.
5. `learner/` turns them into the arrays that the learner runs.

`lowered.Lowered` runs each pass when it is first needed. A plan is built once and shared; each worker
builds its own kernel objects from it:

    lowered = Lowered(model)
    network = lowered.network_plan(strong=True).build(Signal())
    network.reduce(); network.push(); network.store.narrow(0, 3, 5); network.store.intervals(0); network.pop()
    universe = lowered.universe()
    graph = Graph(lowered.graph_plan(), universe)
    graph.load(point); graph.move({0: 4}, keep=False); graph.point()
"""
