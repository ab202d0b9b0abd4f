"""Walks every route, with every method, as every kind of caller. The modules of `areas` say who gets in."""

import re
from http.cookies import SimpleCookie
from typing import NamedTuple
from urllib.parse import urlencode

import pytest
from django.core.cache import caches
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from accounts.models import Lab, User
from accounts.services import users
from rfexposure.api import tokens
from tests.access.areas import OPERATIONS, PAGES, RULES, walked
from tests.access.rules import STAFF, USERS
from tests.access.world import LABS_WORDS, OUTSIDERS_WORDS, OWNERS_WORDS

METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS")
SIGN_IN = "sent to sign in"
FORBIDDEN_WORDS = {
    "anonymous": LABS_WORDS + OWNERS_WORDS + OUTSIDERS_WORDS,
    "owner": LABS_WORDS + OUTSIDERS_WORDS,
    "outsider": LABS_WORDS + OWNERS_WORDS,
}
# Any visit may touch the session, and note the use of its token.
WRITE = re.compile(r'(INSERT INTO|UPDATE|DELETE FROM) "(?!django_session"|api_token" SET "last_used_at")')


class Answer(NamedTuple):
    outcome: int | str
    text: str
    wrote: bool


class Visitor:
    """Uses pages with a session and the API with a token. Each request is undone, so that none affects the next."""

    def __init__(self, browser, user=None):
        self.browser, self.cookies = browser, {name: cookie.value for name, cookie in browser.cookies.items()}
        self.token = {"Authorization": f"Bearer {tokens.create(user, 'Walk')[1]}"} if user else {}

    def ask(self, method, address, form=None):
        is_api = address.startswith("/api/")
        body = ("{}", "application/json") if is_api else (urlencode(form or {}), "application/x-www-form-urlencoded")
        statements = []

        def note(execute, sql, *rest):
            statements.append(sql)
            return execute(sql, *rest)

        caches["shared"].clear()
        self.browser.cookies = SimpleCookie(self.cookies)
        with transaction.atomic():
            with connection.execute_wrapper(note):
                response = self.browser.generic(method, address, *body, headers=self.token if is_api else {})
            transaction.set_rollback(True)
        to_sign_in = response.get("Location", "").startswith(f"{reverse('sign-in')}?next=")
        text = f"{response.headers}{response.content.decode(errors='replace')}".lower()
        return Answer(SIGN_IN if to_sign_in else response.status_code, text, any(map(WRITE.match, statements)))


@pytest.fixture
def target_of(world):
    return lambda route, rule: (world.address(route, rule), world.form(rule))


@pytest.fixture
def visitor(world, signed_in):
    def make(caller):
        user = None if caller == "anonymous" else User.objects.get(pk=getattr(world, caller).pk)
        return Visitor(signed_in(user) if user else Client(), user)

    return make


def route_names(resolver=None, namespace=""):
    for entry in (resolver or get_resolver()).url_patterns:
        if isinstance(entry, URLResolver):
            yield from route_names(entry, f"{namespace}{entry.namespace}:" if entry.namespace else namespace)
        else:
            yield f"{namespace}{entry.name or entry.pattern}"


def refusal(route, rule, caller):
    if caller in rule.unaware:
        return 404
    if caller == "anonymous":
        return 401 if route in OPERATIONS else SIGN_IN
    return 403 if caller in STAFF else 404


def outcomes_of_admission(route, method):
    """A write is sent without a useful body, so refusing that counts as getting in."""
    if route in ("api:root", "sign-in-code"):
        return {302}
    return {200} if method in ("GET", "HEAD") else {200, 201, 202, 204, 302, 400, 409, 415}


def faults_of(visitor, caller, route, rule, address, form):
    stated = {method for each in RULES[route] for method in each.methods.split()}
    for method in METHODS:
        is_stated = method in rule.methods.split()
        if not is_stated and (method in stated or rule is not RULES[route][0]):
            continue
        answer, is_admitted = visitor.ask(method, address, form), caller in rule.admitted
        if is_stated:
            allowed = outcomes_of_admission(route, method) if is_admitted else {refusal(route, rule, caller)}
        else:
            # A page may take a method that it has no use for as a GET, but it must not act on it.
            reads = is_admitted and "GET" in stated and route in PAGES
            allowed = {405, *(outcomes_of_admission(route, "GET") if reads else [refusal(route, rule, caller)])}
        if answer.outcome not in allowed:
            yield f"{method} {address} {form or ''} gave {answer.outcome}, not one of {allowed}"
        # A download is audited, whether it is asked for with GET or HEAD.
        if answer.wrote and not (is_admitted and (is_stated or method == "HEAD")):
            yield f"{method} {address} wrote to the database"
        if leaked := leaks(answer, caller, rule):
            yield f"{method} {address} shows {leaked}"


def leaks(answer, caller, rule):
    excused = OWNERS_WORDS if rule.shows_owners_data else ()
    return [word for word in FORBIDDEN_WORDS.get(caller, ()) if word in answer.text and word not in excused]


def every_rule(routes=RULES):
    return [(route, rule) for route in walked(routes) for rule in RULES[route]]


def test_every_route_has_a_stated_expectation():
    assert sorted(route_names()) == sorted(RULES)


@pytest.mark.parametrize(
    "caller", ["anonymous", *(pytest.param(user, marks=pytest.mark.slow) for user in sorted(USERS))]
)
def test_every_route_admits_exactly_those_stated(caller, visitor, target_of):
    walker = visitor(caller)
    found = (faults_of(walker, caller, route, rule, *target_of(route, rule)) for route, rule in every_rule())
    assert [fault for faults in found for fault in faults] == []


@pytest.mark.parametrize("cause", ["deactivated", "second factor due"])
def test_an_account_that_may_not_sign_in_gets_no_further_than_a_stranger(cause, world, everyone, visitor, target_of):
    walker = visitor("colleague")
    private = [route for route in RULES if "anonymous" not in RULES[route][0].admitted]
    if cause == "deactivated":
        users.deactivate(world.lab_admin, everyone)
    else:
        Lab.objects.update(staff_need_second_factor=True)
        private.remove("second-factor-set-up")
    assert [
        f"{method} {route}"
        for route, rule in every_rule(private)
        for method in rule.methods.split()
        if walker.ask(method, *target_of(route, rule)).outcome != refusal(route, rule, "anonymous")
    ] == []


def test_no_page_takes_a_post_without_its_csrf_token(everyone, visitor, target_of):
    walker = visitor("colleague")
    walker.browser.handler.enforce_csrf_checks = True
    posts = [(route, rule) for route, rule in every_rule(PAGES) if "POST" in rule.methods and rule.admitted]
    assert [route for route, rule in posts if walker.ask("POST", *target_of(route, rule)).outcome != 403] == []


@pytest.mark.parametrize(("caller", "own_product"), [("owner", "door sensor"), ("outsider", "rival beacon")])
def test_searching_and_filtering_find_only_a_clients_own_issued_records(caller, own_product, visitor, world):
    walker = visitor(caller)
    # Parts of words, because a page repeats what was searched for.
    queries = ["q=door", "q=rival", "q=unrel", "q=rfe", "state=in-review", "state=draft", "page=2", "limit=1"]
    queries += [f"client={user.client_id}" for user in (world.owner, world.outsider)]
    for address in ("/", "/api/v1/reports/", "/api/v1/revisions/"):
        assert own_product in walker.ask("GET", f"{address}?q={own_product[:4]}").text
        for query in queries:
            assert leaks(walker.ask("GET", f"{address}?{query}"), caller, RULES["home"][0]) == [], (address, query)
    for address in ("/api/v1/reports/", "/api/v1/revisions/"):
        assert '"results":[]' in walker.ask("GET", f"{address}?q=unrel").text


def test_the_telltale_words_do_show_to_those_who_may_see_them(visitor):
    walker = visitor("lab_admin")
    seen = "".join(walker.ask("GET", f"/api/v1/{kind}/").text for kind in ("clients", "revisions", "users"))
    assert [word for word in FORBIDDEN_WORDS["anonymous"] if word not in seen] == []
