"""The rules alone, on made-up claims: tablets tally, type totals and void, and may hear each other."""

import random

from weirlog.records.definitions import FORMS
from weirlog.records.services.claims import Claim
from weirlog.records.services.verdicts import verdict_on

LINE = FORMS["weir_count"]


def sides(claims):
    verdict = verdict_on(LINE, claims, {})
    offers = [*verdict.held.values(), *verdict.disputed]
    return {name: {offer.value for offer in offers if offer.name == name} for name in ("count", "voided")}


def act(chance, device, known, sequence):
    """What a crew member might do, given what the tablet shows."""
    shown = verdict_on(LINE, known, {}).values if known else {"voided": True}
    step = {"values": {}, "step": chance.randint(1, 9)}
    if shown["voided"]:
        deeds = [{**step, "begins": True}, *([{"values": {"voided": False}}] if known else [])]
    else:
        deeds = [step, step, {"values": {"count": chance.randint(1, 9) * 100}}, {"values": {"voided": True}}]
    seen = frozenset(claim.key for claim in known)
    return Claim(str(sequence), **chance.choice(deeds), device=device, sequence=sequence, seen=seen)


def test_the_order_of_the_claims_changes_no_value_and_no_conflict():
    for seed in range(300):
        chance, known, claims = random.Random(seed), {device: [] for device in "abc"}, []
        for sequence in range(1, 11):
            device, other = chance.choices("abc", k=2)
            known[device] += [claim for claim in known[other] if claim not in known[device]]
            claims.append(act(chance, device, known[device], sequence))
            known[device].append(claims[-1])
        assert sides(chance.sample(claims, len(claims))) == sides(claims), seed


def test_one_tablet_alone_gets_what_it_did_and_no_conflict():
    for seed in range(300):
        chance, claims, count, is_voided = random.Random(seed), [], 0, False
        for sequence in range(1, 11):
            claims.append(claim := act(chance, "a", claims, sequence))
            if claim.begins:
                count, is_voided = 0, False
            count = claim.values.get("count", count) + (claim.step or 0)
            is_voided = claim.values.get("voided", is_voided)
        assert sides(claims) == {"count": {count}, "voided": {is_voided}}, seed
