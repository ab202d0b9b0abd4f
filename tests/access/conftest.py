import pytest
from django.db import transaction

from accounts.models import User
from accounts.services import users
from tests.access.areas import AREAS
from tests.access.world import World


@pytest.fixture(scope="package")
def built_world(django_db_setup, django_db_blocker):
    """Built once, in a transaction that lasts as long as this package's tests. Each of them is undone within it."""
    with django_db_blocker.unblock(), transaction.atomic():
        world = World()
        for area in AREAS:
            if hasattr(area, "populate"):
                area.populate(world)
                world.eut.refresh_from_db()
        yield world
        transaction.set_rollback(True)


@pytest.fixture
def world(built_world, db):
    return built_world


@pytest.fixture
def everyone(world):
    """A member of staff with every role."""
    colleague = User.objects.get(pk=world.colleague.pk)
    return users.update_user(world.lab_admin, colleague, roles=["lab-admin", "engineer", "reviewer"])
