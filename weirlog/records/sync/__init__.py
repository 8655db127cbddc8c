"""Take tablets' operations, and tell tablets what has changed. Nothing that a tablet sends is refused."""

from weirlog.records.sync.devices import known_device as known_device
from weirlog.records.sync.pull import pull_changes as pull_changes
from weirlog.records.sync.push import Receipt as Receipt
from weirlog.records.sync.push import apply_corrected as apply_corrected
from weirlog.records.sync.push import apply_early as apply_early
from weirlog.records.sync.push import apply_held as apply_held
from weirlog.records.sync.push import receive_operations as receive_operations
from weirlog.records.sync.seasons import season_known_as as season_known_as
from weirlog.records.sync.seen import seen_in as seen_in
from weirlog.records.sync.setup import season_setup as season_setup
