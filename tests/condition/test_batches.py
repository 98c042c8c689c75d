from monitor.condition.batches import batches
from tests.condition.rig import log_of, readings


def test_batches_keep_the_order_and_stay_within_their_limit():
    logs = [log_of(readings(count)) for count in (60, 40, 50, 150, 1, 1, 1)]
    sizes = [[len(log.readings["time"]) for log in batch] for batch in batches(logs, 100)]
    assert sizes == [[60, 40], [50], [150], [1, 1], [1]]
    assert list(batches([], 100)) == []
