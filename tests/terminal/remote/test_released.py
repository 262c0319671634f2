"""The first release's clients and classes. That release wrote the files in `samples`, and they are never made again."""

import asyncio
import dataclasses
import json
import shutil
from functools import cache, reduce
from operator import or_
from pathlib import Path
from typing import Any, Literal

import msgspec
import pytest

from terminal.engine import commands as cmd
from terminal.engine import events as ev
from terminal.engine.steps import Step
from terminal.floor.floor import Floor
from terminal.floor.policy import EXAM
from terminal.remote import protocol as wire
from terminal.remote.base_channel import dial
from terminal.remote.invite import read_invite
from terminal.remote.joining import join
from terminal.remote.keys import HostKeys
from terminal.remote.revisions import encode_event, encode_reply, schema_of
from terminal.scenario.loading import load
from tests.support.hosting import hosted, polled

SAMPLES = Path(__file__).with_name("samples")
INVITES = {seat: read_invite(line) for seat, line in json.loads((SAMPLES / "class-1.invites.json").read_text()).items()}
SCHEMA = schema_of(1)


def type_of(schema):
    """The released schema as types again, so that msgspec checks a message as that release's client does."""
    if "$ref" in schema:
        return struct_of(schema["$ref"].rpartition("/")[2])
    if "anyOf" in schema:
        return reduce(or_, map(type_of, schema["anyOf"]))
    if "enum" in schema:
        return Literal[tuple(schema["enum"])]
    if "prefixItems" in schema:
        return tuple[tuple(map(type_of, schema["prefixItems"]))]
    if "items" in schema:
        return list[type_of(schema["items"])]
    plain = {"integer": int, "number": float, "string": str, "boolean": bool, "null": type(None), "object": dict}
    return plain.get(schema.get("type"), Any)


@cache
def struct_of(name):
    schema = SCHEMA["$defs"][name]
    fields = [
        (key, type_of(field)) if key in schema["required"] else (key, type_of(field), None)
        for key, field in schema["properties"].items()
        if key != "type"
    ]
    return msgspec.defstruct(name, fields, kw_only=True, tag=name if "type" in schema["properties"] else None)


def old_event(event):
    data = encode_event(event, 1)
    return msgspec.json.decode(data, type=type_of(SCHEMA["event"])) if data else None


@pytest.fixture
def resumed(tmp_path):
    for suffix in (".pace", ".pace.keys"):
        shutil.copy(SAMPLES / f"class-1{suffix}", tmp_path / f"class{suffix}")
    keys = HostKeys.read(tmp_path / "class.pace")
    assert {seat: keys.invite(seat) for seat in INVITES} == INVITES
    with hosted(tmp_path, resume=True, port=0, invites=tmp_path) as host:  # another test may have the old port
        yield host, {seat: dataclasses.replace(old, port=host.invite(seat).port) for seat, old in INVITES.items()}


def test_an_unfinished_exam_resumes_with_its_old_invites(resumed):
    host, invites = resumed
    a = join(invites["A"])
    assert (a.policy, list(a.view.working), a.view.position("XYZ"), a.view.breaches) == (EXAM, ["waits"], 2000, [])
    assert not a.say("execute waits at 50").result().refusal
    host.link().end()
    polled(a, lambda: a.status.ended)
    assert [each.order for each in a.view.breaches if each.kind == "trade-through"] == ["first"]


def test_what_the_released_clients_sent_is_answered_in_their_own_schema(resumed):
    _, invites = resumed
    lines = (SAMPLES / "requests-1.jsonl").read_text().splitlines()
    heard = {}

    async def hear(socket, seat, until):
        while True:
            reply = msgspec.json.decode(await socket.recv(), type=type_of(SCHEMA["reply"]))
            for name in ("snapshot", "missed", "events"):
                heard[seat] += msgspec.convert(getattr(reply, name, []), list[type_of(SCHEMA["event"])])
            heard[seat].append(reply)
            if type(reply).__name__ == until:
                return

    async def talk():
        sockets, seats = {}, {}
        for line in lines:
            message = json.loads(line)
            if message["type"] == "Hello":
                seat = seats[message["client"]] = message["seat"]
                sockets[seat], heard[seat] = await dial(invites[seat]), []
            else:
                seat = seats.get(message.get("token", "").partition(".")[0], seat if len(seats) < 3 else "OFFICIAL")
            await sockets[seat].send(line)
            if answer := {"Hello": "Welcome", "Ping": "Pong", "Say": "Ack"}.get(message["type"]):
                await hear(sockets[seat], seat, answer)
        for seat, socket in sockets.items():
            await hear(socket, seat, "Bye")

    asyncio.run(asyncio.wait_for(talk(), 30))
    acks = {seat: [each for each in heard[seat] if type(each).__name__ == "Ack"] for seat in heard}
    assert [(ack.order, ack.refusal) for ack in acks["FIRM"]] == [("rests", None), ("first", None), ("waits", None)]
    assert [ack.refusal for ack in acks["OFFICIAL"]] == [None] * 3
    assert {"Papers", "Roll", "Record", "Ranking"} <= {type(each).__name__ for each in heard["OFFICIAL"]}
    assert {replies[-1].cause for replies in heard.values()} == {"ended"}


@pytest.mark.parametrize("name", ["first-day", "classroom"])
def test_no_order_or_fill_of_a_bundled_floor_is_lost_on_a_released_client(name):
    floor = Floor(load(name))
    floor.advance(floor.now + 60 * 10**9)
    for event in floor.commit():
        old = old_event(event)
        assert type(old).__name__ == type(event).__name__ or not isinstance(event, ev.OrderChanged | ev.Traded)
    welcome = wire.Welcome(floor.setup, "firm", wire.Clock(0), 0, msgspec.Raw(b"[]"), msgspec.Raw(b"[]"), policy=EXAM)
    old = msgspec.json.decode(encode_reply(welcome, 1), type=struct_of("Welcome"))
    assert [len(old.setup.securities), len(old.setup.specialists)] == [
        len(floor.setup.securities), len(floor.setup.specialists)
    ]  # fmt: skip


def test_what_a_released_client_does_not_know_is_left_out_or_put_in_words():
    class Invented(ev.Public, frozen=True):
        pass

    assert old_event(Invented(0, "XYZ")) is None
    assert old_event(ev.Refusal(0, ("A",), "", "No.", cmd.News("XYZ", 1))).command is None
    trade = ev.Traded(0, ("A",), "XYZ", "A", "1", 100, 50, "229", "invented", "1", "A", "", 0, 0, id=7)
    assert (old_event(trade).how, old_event(trade).shares) == ("manual", 100)
    notice = old_event(ev.Breached(0, ("A",), "XYZ", "A", "no-market", "", Step("book-empty", "house")))
    assert (type(notice).__name__, notice.to) == ("Notice", ["A"])
    assert "breach" in notice.text


def test_every_field_that_a_released_client_requires_is_still_always_sent():
    current = msgspec.json.schema_components([wire.Reply, ev.Event])[1]
    current |= {x["properties"]["type"]["enum"][0]: x for x in current.values() if "type" in x["properties"]}
    current |= {"Situation": current["AllocationInput"], "CrowdSituation": current["CrowdInput"]}
    for name, old in SCHEMA["$defs"].items():
        assert set(old["required"]) <= set(current[name]["required"]), name


def test_a_client_of_revision_2_is_sent_all_that_it_knew_and_no_more():
    setup = load("earnings").setup
    welcome = wire.Welcome(setup, "firm", wire.Clock(0), 0, msgspec.Raw(b"[]"), msgspec.Raw(b"[]"), policy=EXAM)
    old, new = (json.loads(encode_reply(welcome, revision)) for revision in (2, wire.REVISION))
    assert all(each.pop("announces_at") for each in new["setup"]["securities"])
    assert old == new
    floor = Floor(load("first-day"))
    floor.advance(floor.now + 60 * 10**9)
    assert all(json.loads(encode_event(each, 2)) == json.loads(wire.encode(each)) for each in floor.commit())
