"""`routes` against one `circuit` through a copy of the depot for each vehicle, on the built-in vehicle routing data.

python -m benchmarks.routing [--seconds 10] [--workers 2] [--seed 1] [CUSTOMERS...]

A cell is the distance, and in brackets the bound. Both models are told how many vehicles the demand needs.
"""

import argparse
import math

import hybrid_async as ha
from hybrid_async.problems.vehicle_routing import places

CUSTOMERS_A_VEHICLE = 7


def giant_tour(customers: int, vehicles: int, seed: int) -> ha.Model:
    sites, demands = places(customers, seed)
    capacity, place = sum(demands) // vehicles + max(demands), [0] * vehicles + list(range(1, customers + 1))
    model = ha.Model()
    after = model.int_vars("after", len(place), range(len(place)))
    load = model.int_vars("load", len(place), range(capacity + 1))  # on arrival
    model.add(ha.circuit(after), load[:vehicles] == 0)
    model.add((after[:vehicles] >= vehicles).sum() >= math.ceil(sum(demands) / capacity))
    legs = []
    for node, site in enumerate(place):
        leaving = load[node] + demands[site]
        model.add(leaving <= capacity, (after[node] >= vehicles).implies(load[after[node]] == leaving))
        legs.append(ha.element([round(math.dist(sites[site], sites[other])) for other in place], after[node]))
    model.minimize(ha.total(legs))
    return model


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("customers", type=int, nargs="*", default=[30, 60, 100])
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    print("| Customers | `routes` | `circuit` | Ratio |\n|---|---|---|---|")
    for customers in args.customers:
        sizes = {"customers": customers, "vehicles": -(-customers // CUSTOMERS_A_VEHICLE), "seed": args.seed}
        models = ha.load("vehicle-routing", **sizes), giant_tour(**sizes)
        first, second = (ha.solve(each, time_limit=args.seconds, workers=args.workers) for each in models)
        ratio = f"{first.objective / second.objective:.2f}" if first.objective and second.objective else "-"
        cells = [f"{each.objective or '-'} ({each.bound})" for each in (first, second)]
        print(f"| {customers} | {' | '.join(cells)} | {ratio} |", flush=True)


if __name__ == "__main__":
    main()
