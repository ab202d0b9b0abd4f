from accounts.models import Client
from rfexposure.db.batches import in_batches


def test_every_row_comes_once_in_order_and_a_batch_at_a_time(db, django_assert_num_queries):
    names = [Client.objects.create(name=f"Client {9 - number}").name for number in range(8)]
    rows = in_batches(Client.objects.exclude(name=names[3]).values_list("name", flat=True), 3)

    with django_assert_num_queries(2):
        first_batch = [next(rows) for _ in range(3)]
    Client.objects.filter(name=names[7]).delete()

    assert [*first_batch, *rows] == names[:3] + names[4:7]
