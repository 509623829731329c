"""Patient GET requests: pacing, retries, time-outs, a size limit, and keys that stay with their service."""

import ipaddress
import json
import logging
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from time import monotonic, sleep
from typing import Any, Self

import httpx
import tenacity

from posydon_pipelines import __version__
from posydon_pipelines.errors import InputError
from posydon_pipelines.reading.text import check_size

log = logging.getLogger(__name__)

ATTEMPTS = 5
MAX_WAIT_S = 120.0
"""A service that asks for a longer wait has used up a quota, and is not asked again."""

_RATE_LIMIT_WAIT_S = 60.0
_MAX_REDIRECTS = 5
_TIMEOUTS_PER_REPLY = 10  # a reply that only trickles in is given up too


class RefusedError(InputError):
    """The service answered with an error status, which asking again will not change."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


class _TransientError(Exception):
    def __init__(self, reason: str, wait_s: float | None = None) -> None:
        super().__init__(reason)
        self.wait_s = wait_s


@dataclass(frozen=True)
class Key:
    """An API key's environment variable, and the header or query parameter that carries it."""

    variable: str
    header: str | None = None
    parameter: str | None = None

    def read(self) -> str:
        """Return the key, or an empty string if it is not set."""
        value = os.environ.get(self.variable, "").strip()
        if not (value.isascii() and value.isprintable()):
            raise InputError(f"{self.variable} holds characters that no key has. Copy the key again.")
        return value


class Service:
    """A connection to one service. Close it by using it as a context manager."""

    def __init__(
        self, name: str, url: str, timeout_s: float, gap_s: float = 0, key: Key | None = None
    ) -> None:
        """Prepare to ask ``url``, leaving ``gap_s`` between requests."""
        self.name, self._timeout_s, self._gap_s, self._key = name, timeout_s, gap_s, key
        self._secret = key.read() if key else ""
        self._ready_at = 0.0
        logging.getLogger("httpx").setLevel(logging.WARNING)  # it logs whole URLs, and so keys
        try:
            self._home = httpx.URL(url)
            self._client = httpx.Client(
                timeout=timeout_s,
                headers={"User-Agent": f"posydon-pipelines/{__version__}"},
                trust_env=not _is_loopback(self._home.host),
            )
        except (httpx.InvalidURL, ValueError, ImportError):
            raise InputError(
                f"{name}: {url} or a proxy variable is not a usable address. Correct it."
            ) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def is_home(self, url: str | httpx.URL) -> bool:
        """Tell whether an address has the service's own scheme, host and port."""
        with suppress(httpx.InvalidURL):
            target, home = self._home.join(url), self._home
            return (target.scheme, target.host, target.port) == (home.scheme, home.host, home.port)
        return False

    def get(self, url: str, parameters: Mapping[str, str | int | float] | None = None) -> bytes:
        """Return a reply's content, trying again after failures that may pass."""
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception(
                lambda error: isinstance(error, _TransientError) and (error.wait_s or 0) <= MAX_WAIT_S
            ),
            stop=tenacity.stop_after_attempt(ATTEMPTS),
            wait=_wait_s,
            sleep=sleep,
            before_sleep=self._warn_of_retry,
            reraise=True,
        )
        try:
            return retrying(self._follow, self._home.join(url).copy_merge_params(parameters or {}))
        except _TransientError as error:
            raise InputError(f"{self.name} at {self._home.host} failed: {error}. Try again later.") from None

    def get_json(self, url: str, parameters: Mapping[str, str | int | float] | None = None) -> dict[str, Any]:
        """Return a reply that is a JSON object."""
        content = self.get(url, parameters)
        with suppress(ValueError, RecursionError):
            if isinstance(reply := json.loads(content), dict):
                return reply
        raise InputError(f"{self.name} sent {self.quote(content)} in place of data. Try again later.")

    def quote(self, text: str | bytes) -> str:
        """Return the start of a service's words for a message, without the key."""
        words = text.decode(errors="replace") if isinstance(text, bytes) else text
        if self._secret:
            words = words.replace(self._secret, "***")
        return repr(" ".join(words[:1000].split())[:200]) if words.strip() else "an empty reply"

    def _follow(self, url: httpx.URL) -> bytes:
        for _ in range(_MAX_REDIRECTS + 1):
            response, content = self._send(url)
            if response.next_request is None:
                self._check_status(response, content)
                return content
            url = response.next_request.url
            if self._secret and not self.is_home(url):
                raise InputError(
                    f"{self.name} redirected to {self.quote(url.netloc)}, which may not have the key. "
                    "If the service has moved, set its address under [fetch]."
                )
        raise InputError(f"{self.name} redirects in circles. Check its address under [fetch].")

    def _send(self, url: httpx.URL) -> tuple[httpx.Response, bytes]:
        headers = {}
        if self._key and self._secret and self._key.header:
            headers[self._key.header] = self._secret
        if self._key and self._secret and self._key.parameter:
            url = url.copy_set_param(self._key.parameter, self._secret)
        sleep(max(0.0, self._ready_at - monotonic()))
        self._ready_at = monotonic() + self._gap_s
        deadline = monotonic() + _TIMEOUTS_PER_REPLY * self._timeout_s
        content = bytearray()
        try:
            with self._client.stream("GET", url, headers=headers) as response:
                for chunk in response.iter_bytes():
                    content += chunk
                    check_size(len(content), f"{self.name}'s reply")
                    if monotonic() > deadline:
                        raise httpx.ReadTimeout("too slow")
        except httpx.TimeoutException:
            raise _TransientError(f"it timed out (fetch.timeout_s is {self._timeout_s:g})") from None
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
            raise _TransientError(f"no connection, or a broken one: {self.quote(repr(error))}") from None
        return response, bytes(content)

    def _check_status(self, response: httpx.Response, content: bytes) -> None:
        status = response.status_code
        answer = f"status {status}, {self.quote(content)}"
        if status == httpx.codes.TOO_MANY_REQUESTS:
            raise _TransientError(
                f"its rate limit is reached ({answer})", _asked_wait_s(response, _RATE_LIMIT_WAIT_S)
            )
        if response.is_server_error or status == httpx.codes.REQUEST_TIMEOUT:
            raise _TransientError(answer, _asked_wait_s(response, None))
        if not response.is_success:
            is_about_key = self._key and status in (httpx.codes.UNAUTHORIZED, httpx.codes.FORBIDDEN)
            remedy = (
                f"the key in {self._key.variable}" if self._key and is_about_key else "the settings and dates"
            )
            raise RefusedError(f"{self.name} refused the request ({answer}). Check {remedy}.", status)

    def _warn_of_retry(self, state: tenacity.RetryCallState) -> None:
        error = state.outcome.exception() if state.outcome else None
        log.warning("%s: %s; trying again in %.0f s", self.name, error, state.upcoming_sleep)


def _wait_s(state: tenacity.RetryCallState) -> float:
    error = state.outcome.exception() if state.outcome else None
    asked_s = error.wait_s if isinstance(error, _TransientError) else None
    return 2.0 ** (state.attempt_number - 1) if asked_s is None else asked_s


def _asked_wait_s(response: httpx.Response, default_s: float | None) -> float | None:
    """Return the wait in Retry-After, which is either seconds or a date."""
    asked = response.headers.get("Retry-After", "")
    if asked.isdecimal():
        return float(asked)
    with suppress(ValueError, TypeError):
        return max(0.0, (parsedate_to_datetime(asked) - datetime.now(UTC)).total_seconds())
    return default_s


def _is_loopback(host: str) -> bool:
    """A proxy cannot reach this computer's own addresses, so those bypass it."""
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"
