"""The closed forms of a two-event estimate. Each takes numbers or arrays, and checks nothing."""

from typing import Any


def chapman(marked: Any, inspected: Any, recaptured: Any) -> Any:
    """(M + 1)(C + 1) / (R + 1) - 1 (Chapman 1951)."""
    return (marked + 1.0) * (inspected + 1.0) / (recaptured + 1.0) - 1


def chapman_variance(marked: Any, inspected: Any, recaptured: Any) -> Any:
    """(M + 1)(C + 1)(M - R)(C - R) / ((R + 1)^2 (R + 2)) (Seber 1982)."""
    unseen_pairs = (marked + 1.0) * (inspected + 1.0) * (marked - recaptured) * (inspected - recaptured)
    return unseen_pairs / ((recaptured + 1.0) ** 2 * (recaptured + 2.0))


def bailey(marked: Any, inspected: Any, recaptured: Any) -> Any:
    """M (C + 1) / (R + 1), for sampling with replacement (Bailey 1951)."""
    return marked * (inspected + 1.0) / (recaptured + 1.0)


def bailey_variance(marked: Any, inspected: Any, recaptured: Any) -> Any:
    """M^2 (C + 1)(C - R) / ((R + 1)^2 (R + 2))."""
    spread = (inspected + 1.0) * (inspected - recaptured) * marked * marked
    return spread / ((recaptured + 1.0) ** 2 * (recaptured + 2.0))
