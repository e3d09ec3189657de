"""What a shin sensor would have recorded during a motion-captured kick (BVH, in centimetres)."""

import numpy as np
from scipy.signal import savgol_filter
from scipy.spatial.transform import Rotation

from analysis.recording import Recording

GRAVITY_M_S2 = 9.80665
WINDOW, ORDER = 9, 4  # frames: markers jitter, and differentiating amplifies it


def read_joints(path):
    """Each joint's positions in metres and its rotations, and the time between frames."""
    skeleton, motion = path.read_text().split("MOTION")
    _, frame_time, *rows = motion.strip().splitlines()
    frames = np.loadtxt(rows[1:])  # the first is a T-pose
    columns = iter(frames.T)
    words = iter(skeleton.split())
    chain = [(np.zeros((len(frames), 3)), Rotation.identity(len(frames)))]
    joints = {}
    for word in words:
        if word in ("ROOT", "JOINT", "End"):
            name = next(words)
        elif word == "OFFSET":
            position, rotation = chain[-1]
            offset_m = [float(next(words)) / 100 for _ in range(3)]
            chain.append((position + rotation.apply(offset_m), rotation))
        elif word == "CHANNELS":
            channels = [next(words) for _ in range(int(next(words)))]
            values = np.column_stack([next(columns) for _ in channels])
            position, rotation = chain[-1]
            axes = "".join(channel[0] for channel in channels[-3:])
            chain[-1] = joints[name] = (
                values[:, :3] / 100 if len(channels) == 6 else position,
                rotation * Rotation.from_euler(axes, values[:, -3:], degrees=True),
            )
        elif word == "}":
            chain.pop()
    return joints, float(frame_time.split()[-1])


def shin_recording(path):
    """A sensor on the lower right shin, and the moment at which the ankle is fastest."""
    joints, step_s = read_joints(path)
    (knee, shank), (ankle, _) = joints["rShin"], joints["rFoot"]

    def derivative(values, order):
        return savgol_filter(values, WINDOW, ORDER, deriv=order, delta=step_s, axis=0)

    acc_g = derivative(0.4 * knee + 0.6 * ankle, 2) / GRAVITY_M_S2 + [0, 1, 0]
    turns_deg = (shank[:-2].inv() * shank[2:]).as_rotvec(degrees=True)
    gyr_dps = derivative(np.pad(turns_deg, ((1, 1), (0, 0)), "edge") / (2 * step_s), 0)
    time_s = np.arange(len(knee)) * step_s
    fastest_s = time_s[np.linalg.norm(derivative(ankle, 1), axis=1).argmax()]
    return Recording(time_s, shank.inv().apply(acc_g), gyr_dps, 1 / step_s), fastest_s
