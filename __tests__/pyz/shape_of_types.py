"""Prints, as JSON, the shape of the runtime's type that its argument names."""

import json
import sys
import types
import typing

from _pyempaq import metadata

PLAIN = {str: "string", int: "number", bool: "boolean", type(None): "null"}


def shape_of(hint, enclosing=()):
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if hint in PLAIN:
        return {"plain": PLAIN[hint]}
    if origin is typing.Literal:
        return {"words": arguments}
    if origin in (typing.Union, types.UnionType):
        return {"anyOf": [shape_of(each, enclosing) for each in arguments]}
    if origin is list:
        return {"items": shape_of(arguments[0], enclosing)}
    if origin is dict:
        return {"values": shape_of(arguments[1], enclosing)}
    if hint in enclosing:  # A type that holds itself is checked where it first stands.
        return {"keys": {}, "required": []}
    keys = {key: shape_of(each, (*enclosing, hint)) for key, each in typing.get_type_hints(hint).items()}
    return {"keys": keys, "required": sorted(hint.__required_keys__)}


print(json.dumps(shape_of(getattr(metadata, sys.argv[1]))))
