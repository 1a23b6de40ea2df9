"""A run's model as data, and the digests that tell it from another."""

import threading

from hybrid_async.model.model import Model
from hybrid_async.runtime.checkpoint.encoding import Encoded, encode
from hybrid_async.runtime.checkpoint.fingerprint import fingerprint


class ModelIdentity:
    """Each method is slow the first time: call it in a thread."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._lock = threading.Lock()
        self._encoded: Encoded | None = None
        self._digests: dict[str, object] = {}

    def encoded(self) -> Encoded:
        with self._lock:
            self._encoded = self._encoded or encode(self._model)
            return self._encoded

    def digests(self) -> dict[str, object]:
        if not self._digests:
            encoded = self.encoded()
            self._digests = {"model": encoded.digest, "predicates": fingerprint(self._model, encoded)}
        return self._digests
