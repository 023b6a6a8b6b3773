"""What a question tells of the customer."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from projections.prices.layer import Layer


@dataclass(frozen=True)
class Customer:
    attributes: Mapping[str, str] = field(default_factory=dict)
    to_bill: bool = False
    """A bill needs exactly one variant. A list of several is an answer too."""

    def under(self, layer: Layer) -> dict[str, str]:
        """Defaults apply, except when all variants were asked for."""
        return {**layer.defaults, **self.attributes} if self.attributes or self.to_bill else {}
