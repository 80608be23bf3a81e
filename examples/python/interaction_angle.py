"""A new experiment. Try `python interaction_angle.py run interaction-angle --out mine`."""

import tdoped


@tdoped.experiment(figure=tdoped.plot("angle", "error"), sweep={"angle": [0.1, 0.5, 1, 2, 3]})
def interaction_angle(rng: tdoped.Rng, angle: float, modes: int = 20) -> dict[str, float]:
    """How non-Gaussian one controlled phase is

    After random matchgates, with the 5% to 95% band.
    """

    def error() -> float:
        circuit = rng.matchgate_circuit(modes, gates=10 * modes) + f"cp({angle}) q[0], q[1];"
        return float(tdoped.analyze(circuit).distance_upper[0])

    return tdoped.summarise("error", tdoped.repeat(20, error))


if __name__ == "__main__":
    tdoped.main()
