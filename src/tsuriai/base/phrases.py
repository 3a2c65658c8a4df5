"""Sentences with figures in them, which the output can also give in another language."""

from collections.abc import Callable


class Phrase:
    """An English template for `str.format`, and its values. A value may itself be a Phrase."""

    def __init__(self, template: str, **values: object) -> None:
        self.template, self.values = template, values

    def worded(self, translate: Callable[[str], str] = str) -> str:
        """Return the text, with each template passed through `translate` first."""
        values = {
            key: item.worded(translate) if isinstance(item, Phrase) else item
            for key, item in self.values.items()
        }
        return translate(self.template).format(**values)
