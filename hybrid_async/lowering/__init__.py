"""From a model to what the kernel runs. The folders come in the order that the data flows:

1. `flat/`: the model's expressions, as nodes in arrays.
2. `terms/`: nodes become *terms*, which are total, bounded, simplified and shared.
3. `presolve/`: narrower domains, aliases, and fewer and tighter facts.
4. `network/`, `graph/` and `learner/`: the three back ends. Each has its own rules, and none imports another.

`lowered.Lowered` runs each pass when it is first needed. A plan is built once and shared; each worker builds its own
kernel objects from it:

    lowered = Lowered(model)
    network = lowered.network_plan(strong=True).build(Signal())
    network.reduce(); network.push(); network.store.narrow(0, 3, 5); network.store.intervals(0); network.pop()
    universe = lowered.universe()
    graph = Graph(lowered.graph_plan(), universe)
    graph.load(point); graph.move({0: 4}, keep=False); graph.point()
"""
