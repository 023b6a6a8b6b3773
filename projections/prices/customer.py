"""What a question tells of the customer."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from projections.prices.layer import Layer


@dataclass(frozen=True)
class Customer:
    """The attributes that a question gives, and whether it asks for a bill or for prices."""

    attributes: Mapping[str, str] = field(default_factory=dict)
    to_bill: bool = False
    """Whether exactly one variant of each price must fit. Otherwise all that fit are listed."""

    def under(self, layer: Layer) -> dict[str, str]:
        """Return the attributes with the layer's defaults, or none if all variants are wanted.

        The variants of a market's caps are not the tariff's own, so their defaults always apply.
        """
        is_narrowed = self.attributes or self.to_bill or layer.is_general
        return {**layer.defaults, **self.attributes} if is_narrowed else {}
