"""The solutions that differ from variant to variant, as a good student would write them."""

from relkit.blocks import Block
from relkit.workbook import Scope

from .bridge import arm_lines

# By plan: the groups of its diagram, and then the whole.
_AVAILABILITIES = [
    "racks = either(s * w, s * w); cables = c**3 + 3 * c**2 * (1 - c); return racks * cables",
    "servers = s**3 + 3 * s**2 * (1 - s); routes = either(w * c, w * c); return servers * routes",
    "room = s * c; rooms = room**3 + 3 * room**2 * (1 - room); return rooms * either(w, w)",
    "main = either(s, s) * w * c; standby = s * w * c; return either(main, standby)",
    "one = w * c; channels = one**3 + 3 * one**2 * (1 - one); return either(s, s) * channels",
    "first = s * w * either(c, c); second = s * s * w * c; return either(first, second)",
    "files = either(s, s * s); routes = either(w * c, c * w * c); return files * routes",
    "far = s * w * c; votes = s * s + 2 * s * (1 - s) * far; return votes * either(w, w)",
    "servers = s**3 + 3 * s**2 * (1 - s); return either(servers * w * c, s * w * c)",
    "database = either(s * c, s * c); return either(w, w) * either(s, s) * database",
    "thin = c**3 + 3 * c**2 * (1 - c); return either(s, s) * either(w * thin, w * c)",
]


def diagram(s: Scope) -> str:
    whole: Block = s["diagram"]
    parts = "".join(f"    {part!r},\n" for part in whole.parts).replace("'", '"')
    return f"diagram = {whole.kind}(\n{parts})"


def new_core(s: Scope) -> str:
    return "\n    ".join(["def new_core(s, w, c):", *_AVAILABILITIES[s.plan].split("; ")])


WORKED = {
    "diagram": diagram,
    "new_core": new_core,
    "paths": lambda s: f"paths = {s['paths']}",
    "cuts": lambda s: "cuts = [\n" + "".join(f"    {cut},\n" for cut in s["cuts"]) + "]",
    "choice": lambda s: "my_paths = {}\nmy_cuts = {}".format(*s["choice"]),
    "arms": lambda s: "\n".join(arm_lines(s, {k: f"p[{k}]" for k in s.links})),
    "steps": lambda s: f"steps = {s['steps']}",
}
