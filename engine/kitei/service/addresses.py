"""The addresses that `kitei serve` is given."""

import errno
import ipaddress
import re
import socket

from kitei.errors import InputError
from kitei.text import Text, quoted

_ORIGIN = re.compile(
    r"(?P<scheme>[a-z][a-z0-9+.-]*)://(?P<host>\[[0-9a-f:.]+\]|[^/?#*@:\s]+)(:(?P<port>[0-9]{0,5}))?/?"
)
_USUAL_PORTS = {"http": 80, "https": 443}


def origin(typed: str) -> str:
    """As a browser sends it. Anything else would silently match nothing."""
    found = _ORIGIN.fullmatch(typed.lower())
    if not found or int(found["port"] or 0) > 65535:
        why = Text(
            f"{quoted(typed)} is not an origin, such as http://localhost:5173.",
            f"{quoted(typed)} はオリジン（http://localhost:5173 など）ではありません。",
        )
        raise InputError("bad_argument", why.at("--allow-origin"))
    scheme, port = found["scheme"], int(found["port"] or 0)
    usual = not port or port == _USUAL_PORTS.get(scheme)
    return f"{scheme}://{_as_sent(found['host'])}" + ("" if usual else f":{port}")


def _as_sent(host: str) -> str:
    """A Japanese name goes in ASCII, and an IPv6 address in its shortest form."""
    try:
        return f"[{ipaddress.IPv6Address(host[1:-1])}]" if host[0] == "[" else host.encode("idna").decode()
    except ValueError:
        return host


def listening(host: str, port: int) -> socket.socket:
    try:
        if not host.strip():  # to a socket, a blank address means every network
            raise OSError("no address")
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except (OSError, TypeError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            why = Text(
                f"Port {port} is taken. Choose another with --port.",
                f"ポート {port} は使用中です。--port で別の番号を指定してください。",
            )
        else:
            where, cause = quoted(f"{host}:{port}"), getattr(error, "strerror", None) or error
            why = Text(f"Cannot listen on {where}: {cause}.", f"{where} で待ち受けできません（{cause}）。")
        raise InputError("cannot_listen", why) from None
    # Without this, each answer on a kept connection waits 40 ms between its header and its body.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
