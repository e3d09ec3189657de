"""What makes one simulated player differ from the next."""

from dataclasses import dataclass

import numpy as np

from analysis.recording import Side

BALL_KG = 0.43


@dataclass(frozen=True)
class Body:
    height_m: float
    strong_side: Side
    best_shot_kmh: float
    cadence: float  # 1 is the usual step rate for a speed
    heel_lift: float  # 1 is the usual knee bend in a swing
    heaviness: float  # 1 is the usual speed of a foot as it lands
    restitution: float  # of the ball on this player's boot
    striking_kg: float  # the part of the leg's mass that takes part in the impact
    whip: float  # 1 is the usual time from the top of the backswing to contact
    pass_turn_deg: float  # how far the leg is turned out for a side-foot kick
    shot_turn_deg: float

    # Segment lengths are the usual fractions of body height.
    @property
    def thigh_m(self) -> float:
        return 0.245 * self.height_m

    @property
    def shank_m(self) -> float:
        return 0.246 * self.height_m

    @property
    def knee_to_ball_m(self) -> float:
        return 0.295 * self.height_m

    @property
    def ball_per_foot_speed(self) -> float:
        return (1 + self.restitution) * self.striking_kg / (self.striking_kg + BALL_KG)


def random_body(rng: np.random.Generator) -> Body:
    return Body(
        height_m=float(np.clip(rng.normal(1.76, 0.07), 1.55, 1.98)),
        strong_side="right" if rng.random() < 0.75 else "left",
        best_shot_kmh=rng.uniform(80, 118),
        cadence=rng.uniform(0.92, 1.08),
        heel_lift=rng.uniform(0.85, 1.12),
        heaviness=rng.uniform(0.7, 1.4),
        restitution=rng.uniform(0.46, 0.54),
        striking_kg=rng.uniform(1.9, 2.6),
        whip=rng.uniform(0.88, 1.15),
        pass_turn_deg=rng.uniform(50, 80),
        shot_turn_deg=rng.uniform(0, 25),
    )
