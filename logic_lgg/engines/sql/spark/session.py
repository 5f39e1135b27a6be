"""Starts Spark, or joins the one that is running, and explains its failures."""

from __future__ import annotations

import logging
import os
import re
import signal
import threading
from typing import Any

from pyspark.sql import SparkSession

from logic_lgg.errors import InputError, LggError, LimitError
from logic_lgg.model.interruptions import follows_interruption

__all__ = ["explanation", "new_session", "silence_py4j"]

_log = logging.getLogger(__name__)

_LOOPBACK = "127.0.0.1"
_LEAST_HEAP = 512 << 20
_CONNECT = {"SPARK_REMOTE": "", "SPARK_API_MODE": "connect", "SPARK_CONNECT_MODE": "1"}
_SQL = {
    "spark.sql.variable.substitute": "false",
    "spark.sql.parser.escapedStringLiterals": "false",
    "spark.sql.optimizer.canChangeCachedPlanOutputPartitioning": "true",
    "spark.sql.files.ignoreCorruptFiles": "false",
    "spark.sql.files.ignoreMissingFiles": "false",
    "spark.sql.cbo.joinReorder.enabled": "false",  # see joins.py
    "spark.sql.constraintPropagation.enabled": "false",  # it takes long to plan wide unions
}


def new_session(master: str | None, memory: int | None) -> Any:
    """A session with its own views and settings. The Spark context lasts until the process ends."""
    if "SPARK_CONNECT_MODE_ENABLED" in os.environ:  # pyspark's own mark
        raise _no_connect("the session that is running")
    running = SparkSession.getActiveSession()
    if (master or "").startswith("sc://"):
        raise _no_connect("--master sc://")
    if running and master and running.sparkContext.master != master:
        _log.warning("Spark is already running on %s, so --master is ignored", running.sparkContext.master)
    session = (running or _started(master, memory)).newSession()
    for setting, value in _SQL.items():
        session.conf.set(setting, value)
    return session


def _no_connect(cause: str) -> InputError:
    return InputError(
        f"Spark Connect is not supported, and {cause} asks for it; use a master such as spark://host:7077, "
        "yarn or local[*], or run this with spark-submit"
    )


def _started(master: str | None, memory: int | None) -> Any:
    for variable, value in _CONNECT.items():
        if variable in os.environ and os.environ[variable].lower().startswith(value):
            raise _no_connect(f"the environment variable {variable}")
    builder = SparkSession.builder.appName("logic-lgg")
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "OFF",
    }
    is_submitted = "PYSPARK_GATEWAY_PORT" in os.environ  # spark-submit has chosen the master
    master = master or (None if is_submitted else "local[*]")
    if master:
        settings["spark.master"] = master
    if master and master.startswith("local"):
        os.environ.setdefault("SPARK_LOCAL_IP", _LOOPBACK)
        settings |= {"spark.driver.host": _LOOPBACK, "spark.driver.bindAddress": _LOOPBACK}
    if memory:
        settings["spark.driver.memory"] = f"{max(memory, _LEAST_HEAP) >> 20}m"
    silence_py4j()
    handler = signal.getsignal(signal.SIGINT)
    try:
        return builder.config(map=dict(settings)).getOrCreate()
    except Exception as error:
        if follows_interruption(error):
            raise KeyboardInterrupt from None
        if "JAVA_GATEWAY_EXITED" in str(error):
            raise InputError(
                "Spark did not start; it needs Java 17 or later on the PATH or in JAVA_HOME"
            ) from None
        raise InputError(f"Spark did not start: {_cause(error)}") from None
    finally:
        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, handler)  # pyspark puts in its own, for good


def silence_py4j() -> None:
    """When Ctrl-C or a dead JVM cuts a call short, py4j logs tracebacks on the root logger and on its own."""
    logging.getLogger().addFilter(lambda record: f"{os.sep}py4j{os.sep}" not in record.pathname)
    logging.getLogger("py4j").setLevel(logging.CRITICAL + 1)


def explanation(error: Exception) -> LggError:
    if "No space left on device" in str(error):
        return LimitError("Spark cannot write: the disk is full; free some space, or set SPARK_LOCAL_DIRS")
    if "OutOfMemory" in str(error):
        return LimitError("Spark ran out of memory; raise --memory-limit, or give the executors more")
    return LggError(f"Spark failed: {_cause(error)}")


def _cause(error: Exception) -> str:
    """The innermost message of a Java stack trace."""
    messages = re.findall(r"(?m)^(?:Caused by)?: (?:[\w.$]+: )?(.+)", str(error))
    return str(messages[-1] if messages else str(error).strip().partition("\n")[0] or type(error).__name__)
