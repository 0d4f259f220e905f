import numpy as np

from scheduler.solver.lines.board import Board
from scheduler.solver.lines.graphs import add_amounts
from scheduler.solver.lines.messages import NoPost
from scheduler.solver.lines.numbering import Numbering
from scheduler.solver.lines.search import search
from scheduler.solver.lines.tabulating import tabulate
from scheduler.solver.lines.tuning import Tuning


def board_of(problem, post=None, **tuning):
    return Board(tabulate(problem, Numbering(problem)), post or NoPost(), 0, Tuning(**tuning))


def searched(problem, post=None, **tuning):
    board = board_of(problem, post, **tuning)
    search(board)
    return board


def amounts_of(board, line, graphs=None):
    """What a line of the first nurse adds to each account and row. None if it is not in her graph."""
    amounts = np.zeros(board.entries)
    return amounts if add_amounts(graphs or board.graphs, np.zeros(1, int), np.array([line]), amounts) else None
