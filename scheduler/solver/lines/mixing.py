"""Improves a mix of lines, one nurse at a time: she moves some of her share from her dearest line to her cheapest.

That is a pairwise Frank-Wolfe step. Each function returns its work, in nanoseconds.
"""

import numpy as np

from scheduler.solver.lines.arrays import Flags, Floats, Ints
from scheduler.solver.lines.compiled import compiled, inner
from scheduler.solver.lines.loose import Steering
from scheduler.solver.lines.market import Market, drift, reprice
from scheduler.solver.lines.paths import add_up, follow
from scheduler.solver.lines.pricing import Effort, Graph, cheapest
from scheduler.solver.lines.stock import Stock, next_seed, price_of, set_bias

_TRIES_TO_FIND_ANY = 12


@compiled
def remix(stock: Stock, market: Market, passes: int, part: float, round_number: int, seed: int) -> int:
    """Passes over the nurses in a shuffled order. After each, the centres drift by `part`."""
    order = np.arange(len(stock.kept))
    scratch = np.zeros(len(market.loads))
    work = 0
    for _ in range(passes):
        for place in range(len(order)):
            seed = next_seed(seed)
            other = (seed >> 8) % (place + 1)
            order[place], order[other] = order[other], order[place]
        for place in range(len(order)):
            nurse = int(order[place])
            if stock.kept[nurse] > 1:
                work += _trade(stock, market, nurse, round_number, scratch)
        drift(market, part)
        work += 8 * len(market.rows)
    return work


@compiled
def restock(
    stock: Stock, market: Market, graphs: list[Graph], nurses: Ints, prices: Floats, leanings: Floats,
    effort: Effort, round_number: int, floors: Floats, is_new: Flags,
) -> int:  # fmt: skip
    """Each of those nurses in turn looks for a line that is cheaper than her stock, and trades with it.

    `prices` are the accounts' rates, followed by the market's prices themselves.
    """
    line = np.empty(stock.values.shape[2], np.int64)
    route = np.empty_like(line)
    amounts = np.zeros(len(prices))
    scratch = np.zeros(len(market.loads))
    work = 0
    for nurse in nurses:
        graph = graphs[nurse]
        ceiling = np.inf
        for old in range(stock.kept[nurse]):
            price = price_of(stock, nurse, old, market.prices)
            ceiling = min(ceiling, price - 1e-6 - 1e-12 * abs(price))
        hers = Effort(
            effort.width, effort.looks, effort.tries if stock.kept[nurse] else _TRIES_TO_FIND_ANY, effort.room
        )
        is_found, floor, spent = cheapest(graph, prices, leanings[nurse], ceiling, hers, line, route)
        floors[nurse] = floor
        is_new[nurse] = is_found
        work += spent
        if is_found:
            add_up(graph.events, graph.curves, graph.constant, line, route, amounts)
            new = _shelve(stock, market, nurse, line, amounts, round_number)
            set_bias(stock, nurse, new, prices, leanings)
            work += _trade(stock, market, nurse, round_number, scratch) + 40 * len(line) + len(prices)
    return work


@compiled
def take_in(stock: Stock, market: Market, graphs: list[Graph], lines: Ints) -> int:
    """Stocks a line for each nurse, if it is in her graph. Their biases are yet to be set."""
    route = np.empty(lines.shape[1], np.int64)
    amounts = np.zeros(stock.accounts.shape[2] + len(market.loads))
    for nurse in range(len(lines)):
        paths, events, curves, constant, _ = graphs[nurse]
        line = lines[nurse]
        if follow(paths, events, line, route) and add_up(events, curves, constant, line, route, amounts):
            _shelve(stock, market, nurse, line, amounts, 0)
        amounts.fill(0.0)
    return len(lines) * (500 + 60 * len(route) + len(amounts))


@compiled
def fill_floors(stock: Stock, graphs: list[Graph], prices: Floats, effort: Effort, floors: Floats) -> int:
    """For each nurse, a price that none of her lines is under, and the least in her stock. The biases must be plain."""
    line = np.empty(stock.values.shape[2], np.int64)
    route = np.empty_like(line)
    no_leanings = np.zeros(graphs[0].events.leader.size)
    row_prices = prices[stock.accounts.shape[2] :]
    work = 0
    for nurse in range(len(graphs)):
        ceiling = np.inf
        for old in range(stock.kept[nurse]):
            ceiling = min(ceiling, price_of(stock, nurse, old, row_prices))
        floors[nurse, 0] = -np.inf
        floors[nurse, 1] = ceiling

        # First with no multipliers, which is best where no count binds.
        paths, events, curves, constant, own = graphs[nurse]
        counts = len(own.heat)
        for attempt in range(2 if counts > paths.has_resource else 1):
            steering = own if attempt else Steering(np.zeros(counts), np.zeros(counts), own.heat)
            graph = Graph(paths, events, curves, constant, steering)
            hers = effort if attempt else Effort(1, 1, 1, effort.room)
            if floors[nurse, 0] < ceiling - 1e-9:
                _, floor, spent = cheapest(graph, prices, no_leanings, ceiling, hers, line, route)
                floors[nurse, 0] = max(floors[nurse, 0], floor)
                work += spent
    return work


@inner
def _trade(stock: Stock, market: Market, nurse: int, round_number: int, change: Floats) -> int:
    """`change` is scratch, by row, and is left all 0."""
    lowest = np.inf
    highest = -np.inf
    cheap = 0
    dear = 0
    entries = 0
    for line in range(stock.kept[nurse]):
        price = price_of(stock, nurse, line, market.prices)
        entries += stock.sizes[nurse, line] + 4
        if price < lowest:
            lowest = price
            cheap = line
        if price > highest and stock.shares[nurse, line]:
            highest = price
            dear = line
    stock.wanted[nurse, cheap] = round_number
    if highest - lowest < 1e-9:
        return entries

    # The step is the one that would level the two prices if every row were at a corner.
    rows, amounts, sizes = stock.rows[nurse], stock.amounts[nurse], stock.sizes[nurse]
    for entry in range(np.uint64(sizes[cheap])):
        change[rows[cheap, entry]] = amounts[cheap, entry]
    curvature = 1e-12
    for entry in range(np.uint64(sizes[dear])):
        row = rows[dear, entry]
        if not change[row]:
            curvature += market.stiffness[row] * amounts[dear, entry] ** 2
        change[row] -= amounts[dear, entry]
    for entry in range(np.uint64(sizes[cheap])):
        row = rows[cheap, entry]
        curvature += market.stiffness[row] * change[row] ** 2

    step = min(stock.shares[nurse, dear], (highest - lowest) / curvature)
    stock.shares[nurse, dear] -= step
    stock.shares[nurse, cheap] += step
    for line in (cheap, dear):
        for entry in range(np.uint64(sizes[line])):
            row = rows[line, entry]
            if change[row]:
                market.loads[row] += step * change[row]
                change[row] = 0.0
                reprice(market, row)
    return entries + 12 * (sizes[cheap] + sizes[dear])


@inner
def _shelve(stock: Stock, market: Market, nurse: int, line: Ints, amounts: Floats, round_number: int) -> int:
    """Stocks a line, and returns its place. Her first has her whole share. `amounts` is left all 0."""
    new = _free_place(stock, market, nurse)
    accounts = stock.accounts.shape[2]
    for day in range(len(line)):
        stock.values[nurse, new, day] = line[day]
    for account in range(accounts):
        stock.accounts[nurse, new, account] = amounts[account]

    size = 0
    for row in market.rows:
        if amounts[accounts + row]:
            stock.rows[nurse, new, size] = row
            stock.amounts[nurse, new, size] = amounts[accounts + row]
            size += 1
    for entry in range(len(amounts)):
        amounts[entry] = 0.0
    stock.sizes[nurse, new] = size
    stock.wanted[nurse, new] = round_number
    if stock.kept[nurse] == 1:
        _add_share(stock, market, nurse, new, 1.0)
    return new


@inner
def _free_place(stock: Stock, market: Market, nurse: int) -> int:
    """If her stock is full, the line with the least share goes, and of those the one that was wanted longest ago."""
    if stock.kept[nurse] < stock.shares.shape[1]:
        stock.kept[nurse] += 1
        return stock.kept[nurse] - 1

    shares, wanted = stock.shares[nurse], stock.wanted[nurse]
    least = 0
    most = 0
    for line in range(len(shares)):
        if shares[line] < shares[least] or (shares[line] == shares[least] and wanted[line] < wanted[least]):
            least = line
        if shares[line] >= shares[most]:
            most = line
    share = shares[least]
    if share:
        _add_share(stock, market, nurse, least, -share)
        _add_share(stock, market, nurse, most, share)
    return least


@inner
def _add_share(stock: Stock, market: Market, nurse: int, line: int, share: float) -> None:
    stock.shares[nurse, line] += share
    for entry in range(stock.sizes[nurse, line]):
        row = stock.rows[nurse, line, entry]
        market.loads[row] += share * stock.amounts[nurse, line, entry]
        reprice(market, row)
