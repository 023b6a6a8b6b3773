"""The words of invoices and notes, which follow neither the terminal nor the client."""

from api.messages.languages import Language
from api.messages.words import Words
from events.fields import Frozen
from events.messages import Translator


class DocumentWording(Frozen):
    document_lang: Language = "sk"
    """The language of the document itself."""

    @property
    def translator(self) -> Translator:
        """It is the same for every way in, so that each gives the same bytes."""
        return Words(self.document_lang).say
