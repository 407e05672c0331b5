"""The plans for a new core. Each has seven or eight elements, and survives any one failure."""

from dataclasses import dataclass

from relkit.blocks import Block, k_out_of_n, parallel, series
from relkit.i18n import N_


@dataclass(frozen=True)
class Plan:
    """`formula` takes s, w and c: the availabilities of a server, a switch and a cable run."""

    story: str
    diagram: Block
    formula: str


# The first is the worked example's, and no student's.
PLANS = [
    Plan(
        N_(
            "There are two racks. One holds server S1 with its switch W1, and the other S2 with "
            "W2. A server is of no use without its own switch, and one rack can serve everybody. "
            "Cables C1, C2 and C3 run from the room to the office and serve both racks. The "
            "traffic is too much for one cable, but any two can carry it."
        ),
        series(parallel(series("S1", "W1"), series("S2", "W2")), k_out_of_n(2, "C1", "C2", "C3")),
        "(1 − (1 − s·w)²)·(3·c² − 2·c³)",
    ),
    Plan(
        N_(
            "Servers S1, S2 and S3 share the load, and the office stops if two of them are down. "
            "Each is plugged into both switches, W1 and W2. Cable C1 runs to the office from W1, "
            "and cable C2 from W2. One switch with its own cable can carry all the traffic."
        ),
        series(k_out_of_n(2, "S1", "S2", "S3"), parallel(series("W1", "C1"), series("W2", "C2"))),
        "(3·s² − 2·s³)·(1 − (1 − w·c)²)",
    ),
    Plan(
        N_(
            "Servers S1, S2 and S3 stand in three rooms. Each has its own cable to the office: C1, "
            "C2 and C3 in that order. The office must reach at least two of the servers. Every "
            "cable ends at both of the office's switches, W1 and W2, and one switch can do the "
            "work of both."
        ),
        series(
            k_out_of_n(2, series("S1", "C1"), series("S2", "C2"), series("S3", "C3")),
            parallel("W1", "W2"),
        ),
        "(3·(s·c)² − 2·(s·c)³)·(1 − (1 − w)²)",
    ),
    Plan(
        N_(
            "In the main room, servers S1 and S2 mirror each other, so one of them is enough. All "
            "their traffic passes through switch W1 and then cable C1. If the main room cannot "
            "serve the office, a standby room does. It has one server, S3, which is reached "
            "through switch W2 and then cable C2."
        ),
        parallel(series(parallel("S1", "S2"), "W1", "C1"), series("S3", "W2", "C2")),
        "1 − (1 − (1 − (1 − s)²)·w·c)·(1 − s·w·c)",
    ),
    Plan(
        N_(
            "Servers S1 and S2 mirror each other, so one of them is enough. Both can use three "
            "channels to the office. The first is switch W1 with cable C1, the second W2 with C2, "
            "and the third W3 with C3. A channel needs both its parts. The office stops if only "
            "one channel is left, or none."
        ),
        series(
            parallel("S1", "S2"),
            k_out_of_n(2, series("W1", "C1"), series("W2", "C2"), series("W3", "C3")),
        ),
        "(1 − (1 − s)²)·(3·(w·c)² − 2·(w·c)³)",
    ),
    Plan(
        N_(
            "Either of two racks can serve the office. In the first, server S1 works through "
            "switch W1, from which cables C1 and C2 run to the office; one of them is enough. In "
            "the second, servers S2 and S3 each hold half of the files, so both are needed. They "
            "work through switch W2 and its only cable, C3."
        ),
        parallel(series("S1", "W1", parallel("C1", "C2")), series("S2", "S3", "W2", "C3")),
        "1 − (1 − s·w·(1 − (1 − c)²))·(1 − s²·w·c)",
    ),
    Plan(
        N_(
            "Server S1 holds all the files. Servers S2 and S3 hold half of a copy each, so only "
            "together can they stand in for it. Every server can use two routes to the office, and "
            "one route is enough. The short one is switch W1 and cable C1. The long one is cable "
            "C2, switch W2 and then cable C3."
        ),
        series(
            parallel("S1", series("S2", "S3")),
            parallel(series("W1", "C1"), series("C2", "W2", "C3")),
        ),
        "(1 − (1 − s)·(1 − s²))·(1 − (1 − w·c)·(1 − w·c²))",
    ),
    Plan(
        N_(
            "Servers S1, S2 and S3 vote on every order, and an order needs two votes. S1 and S2 "
            "stand in the server room. S3 is in another building, and its vote must pass through "
            "switch W3 and then cable C1. The office reaches the server room through switch W1 or "
            "switch W2, whichever works."
        ),
        series(k_out_of_n(2, "S1", "S2", series("S3", "W3", "C1")), parallel("W1", "W2")),
        "(s² + 2·s·(1 − s)·s·w·c)·(1 − (1 − w)²)",
    ),
    Plan(
        N_(
            "In the main room, servers S1, S2 and S3 share the load, and any two can carry it. All "
            "their traffic passes through switch W1 and then cable C1. If the main room cannot "
            "serve the office, a standby room does. It has one large server, S4, which is reached "
            "through switch W2 and then cable C2."
        ),
        parallel(series(k_out_of_n(2, "S1", "S2", "S3"), "W1", "C1"), series("S4", "W2", "C2")),
        "1 − (1 − (3·s² − 2·s³)·w·c)·(1 − s·w·c)",
    ),
    Plan(
        N_(
            "An order needs a switch, a web server and a database. Switches W1 and W2 stand in for "
            "each other, and so do the web servers S1 and S2. The database is on server S3, which "
            "is reached only by cable C1. A full copy is on server S4, which is reached only by "
            "cable C2. Either web server can use either copy."
        ),
        series(
            parallel("W1", "W2"),
            parallel("S1", "S2"),
            parallel(series("S3", "C1"), series("S4", "C2")),
        ),
        "(1 − (1 − w)²)·(1 − (1 − s)²)·(1 − (1 − s·c)²)",
    ),
    Plan(
        N_(
            "Servers S1 and S2 mirror each other, so one of them is enough. Both can use two "
            "routes to the office, and one route is enough. The first is switch W1 with the thin "
            "cables C1, C2 and C3; it fails if the switch does, or two of these cables. The second "
            "is switch W2 with one thick cable, C4."
        ),
        series(
            parallel("S1", "S2"),
            parallel(series("W1", k_out_of_n(2, "C1", "C2", "C3")), series("W2", "C4")),
        ),
        "(1 − (1 − s)²)·(1 − (1 − w·(3·c² − 2·c³))·(1 − w·c))",
    ),
]
