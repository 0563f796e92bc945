"""The rows that compare.py measures. A contestant is WORKLOAD/BACKEND/MODE, with @LIGHTS for
another number of lights; bench/peers/main.c lists the backends. Against a peer that leaves its
colours on the device, Vulkan runs in a mode that does so too."""

from dataclasses import dataclass

OPENGL = "OpenGL on <renderer>"  # compare.py fills in the one that answered


@dataclass(frozen=True)
class Target:
    """What a figure must reach, and its goal. Only --targets shows or judges them."""

    must: float | None = None
    goal: float | None = None
    at_most: bool = False

    def reaches(self, value: float, bound: float | None) -> bool:
        return bound is not None and (value <= bound if self.at_most else value >= bound)

    def missed(self, value: float) -> bool:
        return self.must is not None and not self.reaches(value, self.must)


@dataclass(frozen=True)
class Ratio:
    """How many times as fast `ours` is or, with a target `at_most`, how many times as long."""

    group: str
    label: str
    ours: str
    other: str
    target: Target

    def of(self, ours: float, other: float) -> float:
        return ours / other if self.target.at_most else other / ours


def faster(group: str, label: str, ours: str, peer: str,
           must: float | None = None, goal: float | None = None) -> Ratio:
    name = {"opengl": OPENGL, "opengl-unsorted": f"{OPENGL} with unsorted draws",
            "wine": "Wine", "plain": "the plain shader"}[peer]
    return Ratio(group, f"{label} against {name}", ours, f"{ours.split('/')[0]}/{peer}/resident",
                 Target(must, goal))


def longer(group: str, label: str, ours: str, other: str,
           must: float | None = None, goal: float | None = None) -> Ratio:
    return Ratio(group, label, ours, other, Target(must, goal, at_most=True))


def on_each_backend(backend: str, title: str) -> list[Ratio]:
    def over(group: str, ours: str, other: str, *target: float) -> Ratio:
        return longer(group, f"{title} `{ours}` over `{other}`", f"{ours}/{backend}/resident",
                      f"{other}/{backend}/resident", *target)

    return [
        over("swarm", "swarm", "many", 4, 2),
        over("shuffled", "shuffled", "many", 3),
        over("batch", "batch", "eight", 2, 1.2),
        over("power", "eight-20.5", "eight"),
        over("skinned", "skinned", "eight", 2, 1.4),
        over("dialect", "eight-opengl", "eight-d3d9", 1.1),
        longer("roundtrip", f"{title} `eight`, `roundtrip` over `resident`",
               f"eight/{backend}/roundtrip", f"eight/{backend}/resident", 1.5, 1.1),
    ]


RATIOS = [
    faster("game", "Vulkan `game`, in a buffer,", "game/vulkan/buffer", "opengl", 3, 4.5),
    faster("tiny", "Vulkan `tiny`, in a buffer,", "tiny/vulkan/buffer", "opengl", 8, 12),
    faster("tiny", "Vulkan `tiny`, in a buffer,", "tiny/vulkan/buffer", "opengl-unsorted", 8, 12),
    faster("opengl", "Vulkan `one`", "one/vulkan/mesh", "opengl", 2.5, 4),
    faster("opengl", "Vulkan `eight`", "eight/vulkan/mesh", "opengl", 1.5, 3),
    faster("dialect", "Vulkan `eight-opengl`", "eight-opengl/vulkan/mesh", "opengl"),
    faster("wine", "Vulkan `eight`", "eight/vulkan/resident", "wine", 15, 40),
    faster("plain", "Vulkan `eight`", "eight/vulkan/mesh", "plain", 5, 8),
    faster("many", "Vulkan `many`", "many/vulkan/mesh", "plain", 200, 500),
    longer("floor", "Vulkan `ambient` over the floor", "ambient/vulkan/mesh",
           "ambient/floor/resident", 1.5, 1.1),
    *(longer("lights", f"Vulkan, {count} lights over 8, in a buffer",
             f"eight/vulkan/buffer@{count}", "eight/vulkan/buffer", must, goal)
      for count, must, goal in [(10, 1.6, 1.25), (16, 2.6, 2), (64, 10, 8)]),
    *(longer("buffer", f"Vulkan `{work}`, `buffer` over `mesh`", f"{work}/vulkan/buffer",
             f"{work}/vulkan/mesh", must, goal)
      for work, must, goal in [("many", 2, 1.3), ("swarm", 3, 1.5)]),
    *on_each_backend("vulkan", "Vulkan"),
    faster("game", "`cpu` `game`", "game/cpu/roundtrip", "opengl"),
    faster("wine", "`cpu` `eight`", "eight/cpu/resident", "wine", 60, 130),
    faster("wine", "`cpu` `eight`, AVX2 only,", "eight/cpu-avx2/resident", "wine", 35),
    faster("many", "`cpu` `many`", "many/cpu/resident", "plain", 200, 500),
    longer("calls", "`cpu` `game`, `calls` over one job", "game/cpu/calls", "game/cpu/roundtrip",
           1.7, 1.3),
    *on_each_backend("cpu", "`cpu`"),
    faster("game", "Vulkan `game`, in a buffer, one thread,", "game/vulkan-1/buffer", "opengl"),
    *(faster("one-thread", f"{title} `{work}`, one thread,", f"{work}/{way}", "opengl")
      for title, way in [("Vulkan", "vulkan-1/mesh"), ("`cpu`", "cpu-1/resident")]
      for work in ["one", "eight"]),
]

FIRST_FRAME = longer("first-frame", "first frame of `game` over `eight`'s, with no shader cache",
                     "game/vulkan/buffer", "eight/vulkan/buffer", 4, 2)

# These run under `scripts/with-driver lavapipe`.
NEWER_MESA = [
    faster("newer-mesa", f"Vulkan `{work}`, in a buffer,", f"{work}/vulkan/buffer", "opengl",
           must, 4.5)
    for work, must in [("one", 3), ("eight", 4), ("game", 2.7)]]


@dataclass(frozen=True)
class Route:
    """One way for the draws of `port` to get their colours."""

    label: str
    name: str
    host_over_floor: Target = Target()


PORT_VERTICES = 92000
PORT_ROUTES = [
    Route("no lighting: the floor", "port/floor/pass"),
    Route("the draw list, with a buffer for each mesh", "port/vulkan/pass",
          Target(2, 1.4, at_most=True)),
    Route("the draw list, with one buffer", "port/vulkan/packed-pass"),
    Route("a vertex shader, with `vlit_light_vertex`", "port/shader/pass"),
    Route("`cpu`, at each draw", "port/cpu/pass", Target(6, 4, at_most=True)),
]


@dataclass(frozen=True)
class Recording:
    """It runs under `scripts/with-driver navi21`."""

    label: str
    name: str
    dispatches: Target = Target()
    mebibytes: Target = Target()
    over_copy: Target = Target(8, 3, at_most=True)


RECORDINGS = [
    Recording("`swarm`, in a buffer", "swarm/unexecuted/buffer",
              Target(24, 8, at_most=True), Target(64, 32, at_most=True)),
    Recording("`swarm`, resident", "swarm/unexecuted/record"),
    Recording("`tiny`, in a buffer", "tiny/unexecuted/buffer"),
    Recording("`tiny`, resident", "tiny/unexecuted/record"),
]

STREAM_PERCENT_KEPT = Target(80)
STREAM_MEBIBYTES = Target(512, at_most=True)
