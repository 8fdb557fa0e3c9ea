"""What counts as a credential. src/system/credentials.ts has the same rule, and a test holds them together."""

from __future__ import annotations

import re
from typing import Match

# The end of a URL's scheme, and all that stands before its host.
LOGIN = r"(?i)(ssh|[a-z])://([^/\s]+)@"
# A query's parameter whose name ends in one of these words, and its value.
SECRET_PARAMETER = (
    r"""(?ia)([?&][\w.-]{0,30}(?:token|key|secret|sig|signature|password|passwd|auth|credential)=)([^\s&#'"]+)"""
)
# `${NAME}` is no secret: pip fills it in.
PLACEHOLDER = r"(?a)([^:]*:)?\$\{\w+\}(:(x-oauth-basic)?)?"


def _mask_login(match: Match[str]) -> str:
    scheme, login = match.groups()
    is_ssh_user = scheme == "ssh" and ":" not in login
    if is_ssh_user or re.fullmatch(PLACEHOLDER, login):
        return match.group()
    return f"{scheme}://****@"


def _mask_parameter(match: Match[str]) -> str:
    up_to_value, value = match.groups()
    if re.fullmatch(PLACEHOLDER, value):
        return match.group()
    return f"{up_to_value}****"


def mask(text: str) -> str:
    """Hide the credentials that URLs carry: before the host, or in the query."""
    if "://" in text:
        text = re.sub(LOGIN, _mask_login, text)
    if "=" in text:
        text = re.sub(SECRET_PARAMETER, _mask_parameter, text)
    return text
