"""The line search's settings. A pair is a range, from which each dive draws.

Work is in the seconds that it takes on a typical core, but it is counted, not timed.
"""

from dataclasses import dataclass

Range = tuple[float, float]


@dataclass(frozen=True)
class GraphSizes:
    roomy_work: int = 800  # the work of pricing a day, in arcs, up to which counts are taken into the nodes
    ward_work: int = 3_000_000  # and of pricing the whole ward
    labels_to_an_arc: int = 6  # how many labels take as long to price as one more arc
    narrow_width: int = 2  # a rule whose counts have so few values always has room
    first_family: int = 3  # the narrowest rule's counts have so many times that room
    roomy_nodes: int = 800  # for each day, before they are merged
    most_nodes: int = 20_000


@dataclass(frozen=True)
class Mixing:
    """Prices are in typical steps of the level that is minimised."""

    lines: int = 40  # in each nurse's stock
    passes: int = 20  # over the stock, for each one of pricing
    stiffness: float = 1.0  # how much a row's price rises for each nurse
    stiffening: float = 1.3  # for each round in which its centre goes on the same way
    softening: float = 0.6  # for any other
    least_trend: float = 0.02  # a smaller move, in nurses, is none
    drift: float = 0.1  # how much of the way to its price a row's centre goes in a pass
    most_rest: int = 2  # rounds for which a nurse is not asked again, once she has had no new line
    beam: int = 24
    narrow_beam: int = 8
    beam_cells: int = 200_000  # the most for its width times the ward's cells
    wide_beam: int = 400
    widest_beam: int = 6400
    resource_room: int = 500_000_000  # arcs times labels, of all nurses together, up to which each has a resource
    lane_room: int = 100_000_000  # and times lanes, up to which each has a second


@dataclass(frozen=True)
class Weighing:
    separation: float = 4.0  # at the opening, a level's lightest step is worth so many of the next level's heaviest
    steep: float = 1000.0  # the highest rate of a hold, in the heaviest steps of the level that is minimised
    first: float = 4.0  # the first pressure on a hold, in the same steps, for each grain or for all of its slack
    boldest: float = 0.1  # the most by which a rate changes in a round, as a part of itself
    calm_rounds: int = 10  # of a new mix, before its rates change
    boost: Range = (1.5, 4.0)  # how much dearer the holds are in a dive
    faint: Range = (0.003, 0.3)  # in a dive, the next level's heaviest step, in this one's lightest


@dataclass(frozen=True)
class Diving:
    first_leaning: Range = (0.003, 0.03)  # in typical steps, for each cell
    last_leaning: float = 3.0
    wobble: Range = (0.4, 1.5)  # a leaning varies at random, by up to this part of itself
    stiffness: Range = (0.2, 1.5)
    head_starts: tuple[float, float, float] = (4.0, 8.0, 4.0)  # the most doublings by nurse, by day and by cell
    sure: float = 0.9  # a cell whose leading value has this share is not split
    rounds: Range = (50, 150)
    spare_rounds: int = 30  # after twice as many, while no roster keeps the holds
    opening_rounds: tuple[int, int] = (2, 14)  # the fewest and the most
    long_opening: tuple[int, int] = (50, 90)  # rounds to settle, and to lean
    opening_work: float = 1.0  # for those rounds


@dataclass(frozen=True)
class Reopening:
    first_size: float = 10.0  # days or nurses
    first_part: float = 0.075  # of the period, if that is more days
    most_days: int = 56  # for a handful of nurses
    growth: float = 1.05
    shrinking: float = 0.95
    settling: int = 12
    rounds: int = 30
    leeway: float = 0.5  # how much dearer than the best a roster may typically be, in light steps


@dataclass(frozen=True)
class Branching:
    rounds: int = 8  # between looks at a branch's bound
    most_looks: int = 8
    least_gain: float = 0.2  # of the gap, from one look to the next
    depth: int = 4  # of one turn's plunge
    dives: float = 0.3  # how often a dive follows it


@dataclass(frozen=True)
class Pacing:
    tick: float = 0.1  # the work between exchanges of news
    lag: int = 3  # ticks after which news is taken in
    root_rounds: int = 40  # in a turn, and before the first dive
    longest_turn: float = 3.0
    rounds_waited: int = 50  # others have the work of so many rounds before a long dive
    rough_doubt: float = 0.5  # in typical steps: a root that is so near its bound has nearly settled
    fine_doubt: float = 0.02
    anchor_turns: int = 3  # that a root gets to come so near, before a later level starts from its prices
    most_handicap: float = 10.0  # of a root that has settled, or a tree that has far to go
    memory: float = 0.9  # the part of its luck that a method keeps after a turn
    level_memory: float = 0.95
    least_luck: float = 0.5
    lead: float = 1.5  # the work that a level has to itself before the next has turns
    later_handicap: float = 3.0  # each open level has so many times the work of the next


@dataclass(frozen=True)
class Tuning:
    graphs: GraphSizes = GraphSizes()
    mixing: Mixing = Mixing()
    weighing: Weighing = Weighing()
    diving: Diving = Diving()
    reopening: Reopening = Reopening()
    branching: Branching = Branching()
    pacing: Pacing = Pacing()
