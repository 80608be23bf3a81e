"""A new claim. Try `python fidelity_bound.py hunt fidelity-bound --seconds 5 --out mine`."""

import tdoped


def generate(draw: tdoped.Draw) -> None:
    n = draw.integer("n", 1, draw.up_to(6, 12))
    draw.integer("t", 0, n - 1)
    draw.real("distance", 0.01, 0.9)


@tdoped.claim(generate, control="The same with twice the bound.", topic="Distance bounds")
def fidelity_bound(
    rng: tdoped.Rng, evidence: tdoped.Evidence, n: int, t: int, distance: float
) -> None:
    """Between pure states, Proposition 47 holds with a square root."""
    state = rng.vector_at_distance(rng.compressible_state(n, t), distance)
    bound = tdoped.analyze(state).distance_lower[t] ** 0.5
    evidence.claim.at_most("bound", bound, distance)
    evidence.control.at_most("twice the bound", 2 * bound, distance)


if __name__ == "__main__":
    tdoped.main()
