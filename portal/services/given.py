"""Checks on services that the environment names, so a wrong address gets a plain message."""

import psycopg
import redis

from portal.services.errors import ServiceError
from portal.services.folder import DataFolder

TIMEOUT_SECONDS = 10


def check(folder: DataFolder) -> None:
    if url := folder.given("DATABASE_URL"):
        _check_database(url)
    if url := folder.given("REDIS_URL"):
        _check_broker(url)


def _check_database(url: str) -> None:
    try:
        psycopg.connect(url, connect_timeout=TIMEOUT_SECONDS).close()
    except psycopg.OperationalError as error:
        raise ServiceError(f"The database in DATABASE_URL does not answer: {error}") from None
    except psycopg.ProgrammingError:  # its message would quote the password
        raise ServiceError("DATABASE_URL is not a valid postgresql:// URL.") from None


def _check_broker(url: str) -> None:
    try:
        with redis.Redis.from_url(url, socket_timeout=TIMEOUT_SECONDS) as client:
            client.ping()
    except redis.RedisError as error:
        raise ServiceError(f"The broker in REDIS_URL does not answer: {error}") from None
    except ValueError:
        raise ServiceError("REDIS_URL is not a valid redis://, rediss:// or unix:// URL.") from None
