"""What all the invoices of one audit are judged with."""

from collections.abc import Mapping

from events.messages import Message
from events.refusals import BadInput, Conflict, NoAnswer
from events.requests import BillRequest
from ledger.audit.cases import Cases
from ledger.audit.options import AuditOptions
from ledger.state import names
from ledger.state.view import LedgerView
from projections.audit.billed import Billed
from projections.audit.judging import Judgement, judge
from projections.audit.mistakes import Mistakes
from projections.prices.law import Law


class Auditor:
    def __init__(self, view: LedgerView, options: AuditOptions) -> None:
        self.view, self.mistakes, self.cases = view, Mistakes(view), Cases()
        # An inferred figure is no reason not to check: its findings say that they rest on one.
        self.options = options.model_copy(update={"strict": False})
        self.unused_settings = set(options.attributes)

    def attributes(self, law: Law, own: Mapping[str, str]) -> dict[str, str]:
        """Add to an invoice's attributes those of the user's that its parties use."""
        domains = law.vocabulary.domains if self.options.attributes else {}
        shared = {name: v for name, v in self.options.attributes.items() if name in domains}
        self.unused_settings -= shared.keys()
        law.check((attributes := shared | dict(own)).items())
        return attributes

    def completed(self, request: BillRequest) -> BillRequest:
        """Add the user's attributes to a request. Refuse one that names what is unknown."""
        law = names.law_for(self.view, request.all_tariffs).for_bills(request.whole)
        return request.model_copy(update={"attributes": self.attributes(law, request.attributes)})

    def outcome(self, request: BillRequest, billed: Billed) -> Judgement | Message:
        """Judge one invoice, or say why that cannot be done."""
        try:
            return judge(self.mistakes, self.completed(request), billed)
        except (BadInput, Conflict, NoAnswer) as refusal:
            return refusal.message
