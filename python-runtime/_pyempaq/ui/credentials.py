"""What counts as a credential. The packer's src/credentials.ts has the same rule, and a test holds them together."""

from __future__ import annotations

import re
from typing import Match

LOGIN = r"(?i)(ssh|[a-z])://([^/\s]+)@"
SECRET_PARAMETER = (
    r"""(?ia)([?&][\w.-]{0,30}(?:token|key|secret|sig|signature|password|passwd|auth|credential)=)([^\s&#'"]+)"""
)
# `${NAME}` is no secret: pip fills it in.
PLACEHOLDER = r"(?a)([^:]*:)?\$\{\w+\}(:(x-oauth-basic)?)?"


def _mask_login(match: Match[str]) -> str:
    scheme, login = match.groups()
    is_ssh_user = scheme == "ssh" and ":" not in login
    return match[0] if is_ssh_user or re.fullmatch(PLACEHOLDER, login) else f"{scheme}://****@"


def mask(text: str) -> str:
    """Hide the credentials that URLs carry: before the host, or in the query."""
    if "://" in text:
        text = re.sub(LOGIN, _mask_login, text)
    if "=" in text:
        text = re.sub(SECRET_PARAMETER, lambda m: m[0] if re.fullmatch(PLACEHOLDER, m[2]) else m[1] + "****", text)
    return text
