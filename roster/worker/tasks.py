import threading

from celery.signals import setup_logging, worker_ready, worker_shutdown, worker_shutting_down

from roster.base import broker
from roster.base.broker import QUICK, SOLVES, WAKE, app
from roster.worker.patience import shutting_down
from roster.worker.postman import Postman
from roster.worker.running import work_through
from scheduler.solver.lines.warming import warm_up

postman = Postman()


@app.task(name=WAKE)
def wake(queue: str) -> None:
    work_through(queue)


@setup_logging.connect
def leave_logging_to_the_settings(**details: object) -> None:
    """While anything listens to this signal, Celery sets up no log of its own."""


@worker_ready.connect
def get_going(**details: object) -> None:
    for queue in app.amqp.queues.consume_from:
        broker.wake(queue)  # for what the last worker left
        if queue == SOLVES:
            threading.Thread(target=warm_up, daemon=True).start()
        if queue == QUICK:
            postman.start()


@worker_shutting_down.connect
def hand_back_the_job(**details: object) -> None:
    shutting_down.set()


@worker_shutdown.connect
def finish_the_letter(**details: object) -> None:
    postman.stop()
